-- Results are now packed in another way, so an earlier chunk would not fit those of a new attempt. Its batch is dealt again.
delete from chunk;

-- Packed results do not compress any further.
alter table chunk alter data set storage external;

-- LZ4 is several times as quick as the default, but a server may have been built without it.
do $$
declare
    statistic text;
begin
    foreach statistic in array array['mean', 'sd', 'q025', 'q25', 'q50', 'q75', 'q975', 'share_positive'] loop
        execute format('alter table band alter %I set compression lz4', statistic);
    end loop;
    execute 'alter table course alter by_row set compression lz4';
exception when feature_not_supported or syntax_error then
    null;
end $$;
