package io.epiloop.platform;

import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** The embedded platform cannot start. The message is for its user. */
public final class PlatformException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    PlatformException(String message) {
        super(message);
    }

    PlatformException(String message, Throwable cause) {
        super(message + ": " + reason(cause), cause);
    }

    PlatformException(String message, Throwable cause, Path log) {
        super(message + " (the log is " + log + "): " + reason(cause), cause);
    }

    /** The innermost cause is the one that a user can act on. */
    private static String reason(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause != null
                ? reason(cause)
                : failure instanceof FileSystemException || failure.getMessage() == null
                        ? failure.toString()
                        : failure.getMessage();
    }
}
