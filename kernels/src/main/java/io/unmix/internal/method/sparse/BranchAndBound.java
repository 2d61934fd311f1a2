package io.unmix.internal.method.sparse;

import io.unmix.internal.method.nnls.Dictionary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Arborescent's search (Nadisic's thesis, Algorithms 3.1 and 3.2), one pixel at a time.
 *
 * <p>A node forbids some atoms and solves NNLS on the rest, warm from its parent; that error bounds
 * all its descendants. A sparser solution must lack one of the node's nonzeros, so only those are
 * branched on, smallest first. The child that forbids one of them stands for the supports that hold
 * all the larger ones, which makes the subtrees disjoint and gives each a least size to prune by.
 * NNOMP supplies the first bounds. Prefer it to {@link SupportWalk} when supports are too many to
 * visit.
 */
final class BranchAndBound extends PixelSearch {
  private final long nodeLimit;
  private final boolean[] allowed;
  private final boolean[] required;
  private final int[] requiredAtoms;
  private final int[] startAtoms;
  private final double[] startValues;
  private final List<Node> path = new ArrayList<>();
  private int requiredCount;
  private long nodes;

  /** A node's solution: first the atoms that it requires, then the others from largest down. */
  private record Node(int[] atoms, double[] values) {}

  BranchAndBound(Dictionary dictionary, SizeRange sizes, long nodeLimit) {
    super(dictionary, sizes);
    this.nodeLimit = nodeLimit;
    int rank = dictionary.rank();
    allowed = new boolean[rank];
    Arrays.fill(allowed, true);
    required = new boolean[rank];
    requiredAtoms = new int[rank];
    startAtoms = new int[rank];
    startValues = new double[rank];
  }

  @Override
  boolean search() {
    nodes = 0;
    pursue(allowed.length);
    branch(0);
    return nodes <= nodeLimit;
  }

  /** Explores below the node whose solution {@link #nnls} holds. */
  private void branch(int depth) {
    int size = nnls.size();
    double objective = nnls.objective();
    if (largestImprovable(objective) < Math.max(requiredCount, sizes.min())) {
      return;
    }
    Node node = node(depth);
    int firstFree = sortInto(node);
    for (int i = firstFree; i < size; i++) {
      required[node.atoms[i]] = true;
      requiredAtoms[requiredCount++] = node.atoms[i];
    }
    for (int i = size - 1; i >= firstFree; i--) {
      required[node.atoms[i]] = false;
      requiredCount--;
      int room = largestImprovable(objective);
      if (room < Math.max(requiredCount, sizes.min()) || ++nodes > nodeLimit) {
        continue;
      }
      if (room == requiredCount) {
        nnls.solveOn(requiredAtoms, requiredCount);
        offer();
      } else {
        allowed[node.atoms[i]] = false;
        solveWithout(node, size, i);
        offer();
        branch(depth + 1);
        allowed[node.atoms[i]] = true;
      }
    }
  }

  /** The largest size at which a solution with this objective would improve the front. */
  private int largestImprovable(double objective) {
    int size = sizes.max();
    double threshold = objective + tie();
    while (size > 0 && best[size] <= threshold) {
      size--;
    }
    return size;
  }

  private Node node(int depth) {
    if (depth == path.size()) {
      path.add(new Node(new int[allowed.length], new double[allowed.length]));
    }
    return path.get(depth);
  }

  /** Copies the current solution in a node's order; returns the number of required atoms in it. */
  private int sortInto(Node node) {
    int firstFree = 0;
    for (int i = 0; i < nnls.size(); i++) {
      int atom = nnls.atom(i);
      double value = nnls.value(i);
      int at = i;
      while (at > firstFree && (required[atom] || node.values[at - 1] < value)) {
        node.atoms[at] = node.atoms[at - 1];
        node.values[at] = node.values[at - 1];
        at--;
      }
      node.atoms[at] = atom;
      node.values[at] = value;
      if (required[atom]) {
        firstFree++;
      }
    }
    return firstFree;
  }

  private void solveWithout(Node node, int size, int dropped) {
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (i != dropped) {
        startAtoms[count] = node.atoms[i];
        startValues[count++] = node.values[i];
      }
    }
    nnls.start(startAtoms, startValues, count);
    nnls.optimize(allowed);
  }
}
