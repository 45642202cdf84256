package io.epiloop.engine;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import java.util.List;

/** Whoever decides for the policies. It may block for as long as it takes. */
public interface Controller {
    /** Answers each request, in order. */
    List<Decisions> decide(List<CaseCounts> requests);
}
