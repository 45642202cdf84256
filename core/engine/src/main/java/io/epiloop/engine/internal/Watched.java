package io.epiloop.engine.internal;

import io.epiloop.engine.EngineOptions;
import java.util.function.BooleanSupplier;

/** Carries a listener inside {@link EngineOptions}, as its check for cancellation, so that the released record keeps its shape. */
public final class Watched implements BooleanSupplier {
    private final BooleanSupplier cancelled;
    private final ProgressListener listener;

    private Watched(BooleanSupplier cancelled, ProgressListener listener) {
        this.cancelled = cancelled;
        this.listener = listener;
    }

    /** The same options, under which a batch reports its progress to the listener. */
    public static EngineOptions by(ProgressListener listener, EngineOptions options) {
        return new EngineOptions(options.vector(), options.holds(), new Watched(options.cancelled(), listener));
    }

    /** The same options without a listener, for work that is not to count as progress. */
    public static EngineOptions unwatched(EngineOptions options) {
        return new EngineOptions(
                options.vector(), options.holds(), () -> options.cancelled().getAsBoolean());
    }

    public static ProgressListener listenerOf(EngineOptions options) {
        return options.cancelled() instanceof Watched watched ? watched.listener : ProgressListener.NONE;
    }

    @Override
    public boolean getAsBoolean() {
        return cancelled.getAsBoolean();
    }
}
