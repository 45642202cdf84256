package io.epiloop.scenario;

import java.util.List;

/**
 * The distinct edges of a user's graph, with people numbered in the order of their ids, so that the order of the lines changes nothing.
 *
 * @param notes what was dropped or assumed
 */
public record EdgeList(int people, int[] from, int[] to, double[] weights, List<String> notes) {}
