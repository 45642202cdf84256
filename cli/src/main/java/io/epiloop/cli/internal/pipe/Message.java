package io.epiloop.cli.internal.pipe;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** On the wire, the kind comes after its length in two bytes, and the body after its length in four. Both are big-endian. */
record Message(String kind, byte[] body) {
    static Message read(DataInputStream in) throws IOException {
        String kind = in.readUTF();
        byte[] body = new byte[in.readInt()];
        in.readFully(body);
        return new Message(kind, body);
    }

    void write(DataOutputStream out) throws IOException {
        out.writeUTF(kind);
        out.writeInt(body.length);
        out.write(body);
        out.flush();
    }

    String text() {
        return new String(body, StandardCharsets.UTF_8);
    }
}
