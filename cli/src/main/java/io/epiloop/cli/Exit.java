package io.epiloop.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** Ends a command with a message and no stack trace. */
final class Exit extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    private Exit(int status, String message) {
        super(message);
        this.status = status;
    }

    static Exit failed(String message) {
        return new Exit(1, message);
    }

    static Exit badInput(String message) {
        return new Exit(2, message);
    }

    int status() {
        return status;
    }

    /** The messages of the file exceptions are bare paths. */
    static String explain(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return failure.getMessage() + ": no such file";
        }
        if (failure instanceof AccessDeniedException) {
            return failure.getMessage() + ": permission denied";
        }
        return failure.getMessage() + (failure instanceof FileAlreadyExistsException ? ": a file is in the way" : "");
    }
}
