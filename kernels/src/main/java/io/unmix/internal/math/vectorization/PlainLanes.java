package io.unmix.internal.math.vectorization;

import java.util.Arrays;

/** The loops without the Vector API: the fallback, and the definition of the results. */
final class PlainLanes extends PlainBandLanes implements Lanes {
  @Override
  public int vectorBits() {
    return 0;
  }

  @Override
  public ClusterLanes clusters() {
    return new PlainClusterLanes();
  }

  @Override
  public KernelLanes kernels() {
    return new PlainKernelLanes();
  }

  @Override
  public boolean extend(
      SupportTile tile, int size, int atom, double[] weights, double inversePivot, double id) {
    int width = tile.width;
    double[] products = tile.products[size];
    double[] after = tile.coefficients[size + 1];
    for (int i = 0; i < size; i++) {
      tile.weights[i * tile.rank + size] = weights[i];
    }
    int count = 0;
    for (int p = 0; p < width; p++) {
      double product = products[atom * width + p];
      double added = product * inversePivot;
      double gain = tile.gains[size * width + p] + added * product;
      int at = (size + 1) * width + p;
      tile.gains[at] = gain;
      after[size * width + p] = added;
      // Listed without a branch, which would often be mispredicted.
      tile.candidates[count] = p;
      count += signBit(tile.bestGains[at] - gain) & ~signBit(added);
    }
    for (int i = size - 1; i >= 0 && count > 0; i--) {
      count = keepUnsigned(tile, size, i, count);
    }
    for (int c = 0; c < count; c++) {
      int at = (size + 1) * width + tile.candidates[c];
      tile.bestGains[at] = tile.gains[at];
      tile.bestIds[at] = id;
    }
    return count > 0;
  }

  private static int signBit(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> 63);
  }

  /**
   * Drops the candidates whose coefficient at a position is negative. Most soon fail, so it is
   * derived here rather than kept.
   */
  private static int keepUnsigned(SupportTile tile, int size, int i, int count) {
    int kept = 0;
    for (int c = 0; c < count; c++) {
      int p = tile.candidates[c];
      double coefficient = tile.coefficients[i + 1][i * tile.width + p];
      for (int later = i + 1; later <= size; later++) {
        coefficient -=
            tile.coefficients[later + 1][later * tile.width + p]
                * tile.weights[i * tile.rank + later];
      }
      tile.candidates[kept] = p;
      kept += 1 - signBit(coefficient);
    }
    return kept;
  }

  @Override
  public boolean extendByLast(SupportTile tile, int size, LastAtoms last, double id) {
    int atom = tile.rank - 2;
    boolean first = extend(tile, size, atom, last.firstWeights(), last.firstInverse(), id);
    double[] products = tile.products[size];
    for (int p = (atom + 1) * tile.width; p < products.length; p++) {
      tile.products[size + 1][p] =
          products[p] - products[p - tile.width] * last.bothWeights()[size];
    }
    boolean both = extend(tile, size + 1, atom + 1, last.bothWeights(), last.bothInverse(), id + 1);
    return extend(tile, size, atom + 1, last.secondWeights(), last.secondInverse(), id + 2)
        || first
        || both;
  }

  @Override
  public void eliminate(SupportTile tile, int size, int atom, double[] multipliers) {
    int width = tile.width;
    double[] before = tile.products[size];
    double[] after = tile.products[size + 1];
    for (int later = atom + 1; later < tile.rank; later++) {
      for (int p = 0; p < width; p++) {
        after[later * width + p] =
            before[later * width + p] - before[atom * width + p] * multipliers[later];
      }
    }
  }

  @Override
  public boolean fitModel(ModelTile tile, int[] spectra, double[] inverse, double id) {
    boolean recorded = false;
    for (int p = 0; p < ModelTile.WIDTH; p++) {
      double gain = 0;
      double sum = 0;
      boolean within = true;
      for (int i = 0; i < spectra.length; i++) {
        double fraction = 0;
        for (int j = 0; j < spectra.length; j++) {
          fraction += tile.products[spectra[j]][p] * inverse[i * spectra.length + j];
        }
        gain += fraction * tile.products[spectra[i]][p];
        sum += fraction;
        within &= fraction >= tile.leastFraction && fraction <= tile.mostFraction;
      }
      if (gain > tile.bestGains[p] && within && sum >= tile.leastSum && sum <= tile.mostSum) {
        tile.bestGains[p] = gain;
        tile.bestIds[p] = id;
        recorded = true;
      }
    }
    return recorded;
  }

  @Override
  public int openSize(SupportTile tile, int least, int most, int boundSize) {
    int open = least - 1;
    for (int p = 0; p < tile.width && open < most; p++) {
      double bound = tile.gains[boundSize * tile.width + p];
      int closed = 0;
      while (closed <= most && tile.bestGains[closed * tile.width + p] < bound) {
        closed++;
      }
      open = Math.max(open, closed - 1);
    }
    return open < least ? 0 : open;
  }

  @Override
  public void combine(double[] matrix, int columns, double[] weights, double[] out) {
    Arrays.fill(out, 0);
    for (int rest = columns; rest != 0; rest &= rest - 1) {
      int column = Integer.numberOfTrailingZeros(rest);
      for (int i = 0; i < out.length; i++) {
        out[i] = Fused.add(out[i], matrix[column * out.length + i], weights[column]);
      }
    }
  }

  @Override
  public int exceeding(
      double[] matrix, int rows, int columns, double[] weights, double bound, double[] out) {
    System.arraycopy(weights, 0, out, 0, rows);
    for (int rest = columns, at = rows; rest != 0; rest &= rest - 1, at += rows) {
      double weight = weights[Integer.numberOfTrailingZeros(rest)];
      for (int i = 0; i < rows; i++) {
        out[i] = Fused.add(out[i], matrix[at + i], weight);
      }
    }
    int exceeds = 0;
    for (int i = 0; i < rows; i++) {
      exceeds |= (int) (Double.doubleToRawLongBits(matrix[i] * bound - out[i]) >>> 63) << i;
    }
    return exceeds;
  }

  @Override
  public void markPositive(double[][] values, double[] marks, double[] changes) {
    Arrays.fill(changes, 0);
    for (int j = 0; j < values.length; j++) {
      for (int p = 0; p < TILE; p++) {
        double mark = values[j][p] > 0 ? 1 : 0;
        changes[p] += Math.abs(mark - marks[j * TILE + p]);
        marks[j * TILE + p] = mark;
      }
    }
  }

  @Override
  public void solveDefinite(double[][] lower, double shift, double[] tile) {
    int size = tile.length / TILE;
    for (int p = 0; p < TILE; p++) {
      // From the last unknown to the first, so that each pivot's row stays in place.
      for (int k = size - 1; k >= 0; k--) {
        int last = k * (k + 1) / 2;
        lower[last + k][p] = 1 / (lower[last + k][p] + shift);
        for (int i = 0, row = 0; i < k; i++, row += i) {
          double factor = lower[last + i][p] * lower[last + k][p];
          tile[i * TILE + p] -= factor * tile[k * TILE + p];
          for (int j = 0; j <= i; j++) {
            lower[row + j][p] -= factor * lower[last + j][p];
          }
        }
      }
      for (int k = 0, row = 0; k < size; k++, row += k) {
        for (int j = 0; j < k; j++) {
          tile[k * TILE + p] -= lower[row + j][p] * tile[j * TILE + p];
        }
        tile[k * TILE + p] *= lower[row + k][p];
      }
    }
  }
}
