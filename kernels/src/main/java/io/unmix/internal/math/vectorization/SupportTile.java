package io.unmix.internal.math.vectorization;

/**
 * The state of a depth-first walk over supports for {@link #width} pixels at once. Every array is a
 * sequence of rows with one value per pixel. A gain is the squared norm of a pixel less that of its
 * residual.
 */
public final class SupportTile {
  /** Widths are multiples of this, which every vector length divides. */
  public static final int ALIGNMENT = 32;

  public final int width;
  public final int rank;

  /** By support size, then a row per atom: the atom's product with the residual. */
  public final double[][] products;

  /** By support size, then a row per position in the support: the unconstrained coefficient. */
  public final double[][] coefficients;

  /** A row per support size: the gain of the current support of that size. */
  public final double[] gains;

  /** A row per support size: the best gain with positive coefficients. */
  public final double[] bestGains;

  /** A row per support size: the id of the support behind the best gain. */
  public final double[] bestIds;

  /** By position in the current support, then later position: the weights of the atom there. */
  final double[] weights;

  /**
   * For {@link LastAtoms}, a row each for the first, both and the second: the added coefficient.
   */
  final double[] last;

  /** A row each for the first and the second: the gain. */
  final double[] lastGains;

  /** In the rows of {@link #last}: negative if any of the support's coefficients is. */
  final long[] signs;

  /** The lanes that may still record the current support. */
  final int[] candidates;

  /** Allocates the state for supports of at most {@code maxSize} of {@code rank} atoms. */
  public SupportTile(int width, int rank, int maxSize) {
    if (width % ALIGNMENT != 0) {
      throw new IllegalArgumentException("width must be a multiple of 32, got " + width);
    }
    this.width = width;
    this.rank = rank;
    products = new double[maxSize + 1][rank * width];
    coefficients = new double[maxSize + 1][maxSize * width];
    gains = new double[(maxSize + 1) * width];
    bestGains = new double[gains.length];
    bestIds = new double[gains.length];
    weights = new double[maxSize * rank];
    last = new double[3 * width];
    lastGains = new double[2 * width];
    signs = new long[3 * width];
    candidates = new int[width];
  }
}
