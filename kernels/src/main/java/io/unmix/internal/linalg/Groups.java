package io.unmix.internal.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The pixels of a block sorted by a label, so that each group's sum can stay in a register.
 *
 * @param labels those that some pixel has, rising
 * @param ends for each of them, where its pixels end in the order
 */
public record Groups(int[] labels, int[] ends, int[] order) {
  /** Sorts pixels by their labels. Those with the label {@code limit} belong to no group. */
  public static Groups of(int[] labels, int limit) {
    int[] next = new int[limit + 1];
    for (int label : labels) {
      next[label]++;
    }
    int[] used = IntStream.range(0, limit).filter(label -> next[label] > 0).toArray();
    for (int label = 0, start = 0; label <= limit; label++) {
      int count = next[label];
      next[label] = start;
      start += count;
    }
    int[] order = new int[labels.length];
    for (int p = 0; p < labels.length; p++) {
      order[next[labels[p]]++] = p;
    }
    return new Groups(used, Arrays.stream(used).map(label -> next[label]).toArray(), order);
  }

  /** The number of pixels in a group. */
  public int size(int group) {
    return ends[group] - (group == 0 ? 0 : ends[group - 1]);
  }
}
