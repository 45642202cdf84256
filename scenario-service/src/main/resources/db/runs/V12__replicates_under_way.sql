-- PostgreSQL looks for this function's table only when it is called. So a run that failed for a fault in that table can still be read.
create function replicates_under_way(run uuid) returns double precision language plpgsql stable as $$
begin
    return (select coalesce(sum(simulated), 0) from batch where run_id = run);
end $$;
