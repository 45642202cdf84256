package io.epiloop.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/**
 * Ends a command with a message and no stack trace. The exit status is 2 for bad input, and 1 for any other failure.
 */
final class CommandFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    private CommandFailure(int status, String message) {
        super(message);
        this.status = status;
    }

    static CommandFailure failed(String message) {
        return new CommandFailure(1, message);
    }

    static CommandFailure badInput(String message) {
        return new CommandFailure(2, message);
    }

    int status() {
        return status;
    }

    /** Adds the cause to a file exception's message, which is often only the path. */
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
