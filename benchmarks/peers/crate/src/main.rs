//! rebop as a contestant; contest.py has the protocol. rust.py writes the models.
#![recursion_limit = "1024"]

use rebop::define_system;
use std::hint::black_box;
use std::time::Instant;

fn serve(watched: usize, replicate: impl Fn(u64, &mut Vec<isize>)) {
    let mut rows = Vec::new();
    for (round, line) in std::io::stdin().lines().enumerate() {
        let count: u64 = line.unwrap().parse().unwrap();
        let started = Instant::now();
        let values: Vec<isize> = (0..count)
            .map(|index| {
                rows.clear();
                replicate(((round as u64) << 32) + index, &mut rows);
                black_box(&rows)[watched]
            })
            .collect();
        println!("[{}, {:?}]", started.elapsed().as_secs_f64(), values);
    }
}

fn main() {
    let name = std::env::args().nth(1).unwrap();
    include!(env!("MODELS"))
}
