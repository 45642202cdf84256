"""Writes the models as Rust for rebop's crate, and compiles them."""

import os
import subprocess
from pathlib import Path

from models import MODELS, Model

# The macro reads a rate's species once a day and not once an event, so it has only mass action. The crate does not
# export the expressions that Berger's model needs; the Python API runs the same engine with them.
CASES = ("seird", "vilar", "sir", "ages")


def _macro(name: str, model: Model) -> str:
    lines = "\n".join(
        f"r{j}: {' + '.join(each.sources)} => {' + '.join(each.targets)} @ {float(each.rate)!r}"
        for j, each in enumerate(model.reactions)
    )
    start = "".join(f"s.{species} = {count};" for species, count in model.initial.items())
    row = ", ".join(f"s.{species}" for species in model.initial)
    return f"""define_system! {{ ; {name} {{ {", ".join(model.initial)} }} {lines} }}
        let mut s = {name}::new(); s.seed(seed); {start}
        for day in 0..={model.days} {{ s.advance_until(day as f64); rows.extend([{row}]); }}"""


def build(target: Path) -> Path:
    cases = []
    for name in CASES:
        model = MODELS[name]
        watched = model.watched_day * len(model.initial) + list(model.initial).index(model.watched)
        body = _macro(name.title(), model)
        cases.append(f'"{name}" => serve({watched}, |seed, rows| {{ {body} }}),')
    source = target / "models.rs"
    text = f'match name.as_str() {{ {"".join(cases)} _ => panic!("no such model") }}'
    if not source.exists() or source.read_text() != text:
        source.write_text(text)
    subprocess.run(
        ["cargo", "build", "--quiet", "--release", "--locked", "--target-dir", str(target / "cargo")],
        cwd=Path(__file__).parent / "crate",
        env=os.environ | {"MODELS": str(source), "RUSTFLAGS": "-C target-cpu=native"},
        check=True,
    )
    return target / "cargo/release/rebop-peer"
