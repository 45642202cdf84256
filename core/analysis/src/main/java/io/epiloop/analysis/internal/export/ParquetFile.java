package io.epiloop.analysis.internal.export;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes a sheet as Parquet to a stream. Hadoop is not needed: parquet-floor supplies a stub of its {@code Configuration}. */
public final class ParquetFile {
    /** A row group is held in memory until it is complete. */
    private static final long ROW_GROUP_BYTES = 8 << 20;

    private ParquetFile() {}

    public static void write(Sheet sheet, OutputStream stream) throws IOException {
        try (ParquetWriter<@Nullable Object[]> writer = new Builder(sheet.columns(), stream)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .build()) {
            sheet.rows().emit(writer::write);
        }
    }

    private static final class Builder extends ParquetWriter.Builder<@Nullable Object[], Builder> {
        private final List<Sheet.Column> columns;

        Builder(List<Sheet.Column> columns, OutputStream stream) {
            super(new StreamAsFile(stream));
            this.columns = columns;
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        @SuppressWarnings("deprecation")
        protected WriteSupport<@Nullable Object[]> getWriteSupport(Configuration unused) {
            return new RowWriter(columns);
        }
    }

    @SuppressWarnings("NullAway.Init")
    private static final class RowWriter extends WriteSupport<@Nullable Object[]> {
        private final List<Sheet.Column> columns;
        private RecordConsumer out;

        RowWriter(List<Sheet.Column> columns) {
            this.columns = columns;
        }

        @Override
        @SuppressWarnings("deprecation")
        public WriteContext init(Configuration unused) {
            return new WriteContext(
                    new MessageType(
                            "epiloop", columns.stream().map(RowWriter::type).toList()),
                    Map.of());
        }

        private static Type type(Sheet.Column column) {
            return (switch (column.type()) {
                        case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
                        case INTEGER -> Types.optional(PrimitiveTypeName.INT32);
                        case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE);
                        case DATE -> Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
                    })
                    .named(column.name());
        }

        @Override
        public void prepareForWrite(RecordConsumer consumer) {
            out = consumer;
        }

        @Override
        public void write(@Nullable Object[] cells) {
            out.startMessage();
            for (int i = 0; i < cells.length; i++) {
                Object cell = cells[i];
                if (cell != null) {
                    out.startField(columns.get(i).name(), i);
                    switch (columns.get(i).type()) {
                        case TEXT -> out.addBinary(Binary.fromString((String) cell));
                        case INTEGER -> out.addInteger((Integer) cell);
                        case NUMBER -> out.addDouble((Double) cell + 0.0);
                        case DATE -> out.addInteger((int) ((LocalDate) cell).toEpochDay());
                    }
                    out.endField(columns.get(i).name(), i);
                }
            }
            out.endMessage();
        }
    }

    /** Presents a stream as the file that Parquet expects. It counts the bytes, and leaves the stream open. */
    private static final class StreamAsFile extends PositionOutputStream implements org.apache.parquet.io.OutputFile {
        private final OutputStream stream;
        private long position;

        StreamAsFile(OutputStream stream) {
            this.stream = new BufferedOutputStream(stream);
        }

        @Override
        public PositionOutputStream create(long blockSize) {
            return this;
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSize) {
            return this;
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }

        @Override
        public long getPos() {
            return position;
        }

        @Override
        public void write(int value) throws IOException {
            stream.write(value);
            position++;
        }

        @Override
        public void write(byte[] bytes, int from, int length) throws IOException {
            stream.write(bytes, from, length);
            position += length;
        }

        @Override
        public void close() throws IOException {
            stream.flush();
        }
    }
}
