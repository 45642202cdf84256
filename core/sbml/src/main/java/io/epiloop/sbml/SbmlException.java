package io.epiloop.sbml;

/** A file that cannot be imported. The message names the cause. */
public final class SbmlException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SbmlException(String message) {
        super(message);
    }

    static SbmlException unsupported(String what) {
        return new SbmlException("epiloop cannot import " + what);
    }
}
