package io.unmix.internal.format.array;

import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the roles of an array's axes where the user gives none.
 *
 * @param axes the two or three that make the image; indices below count among these
 */
record AxisRoles(
    Location file, NamedArray array, int[] axes, AxisHints hints, ReadOptions options) {
  private static final Pattern BAND_NAME =
      Pattern.compile("(?i).*(band|wave|wvl|spectr|chan|lambda|energy|raman).*|c|wl");
  private static final Pattern PIXEL_NAME =
      Pattern.compile("(?i)pixels?|points?|spots?|positions?|obs.*|spectrum|spectra");

  /** An axis of at most this length, beside two much longer ones, usually holds the bands. */
  private static final int FEW_BANDS = 16;

  private long length(int i) {
    return array.shape()[axes[i]];
  }

  private String name(int i) {
    return hints.names().isEmpty() ? "" : hints.names().get(axes[i]);
  }

  private IntStream all() {
    return IntStream.range(0, axes.length);
  }

  private String side(int i) {
    return ArrayLayout.namesLines(name(i))
        ? "lines"
        : ArrayLayout.namesSamples(name(i)) ? "samples" : "";
  }

  /** As {@code --axes} would give them. Refuses an array whose bands are not plain. */
  List<String> find(boolean firstFastest, ArrayLayout.Opener opener) throws IOException {
    List<String> plane = all().mapToObj(this::side).toList();
    if (plane.size() == 2
        && plane.containsAll(List.of("lines", "samples"))
        && name(0).matches("(?i)[xy]|l(at|on).*")
        && all().noneMatch(i -> length(i) == hints.bands())) {
      return plane;
    }
    int[] candidates = candidates();
    int band = candidates.length == 1 ? candidates[0] : byValues(firstFastest, opener);
    if (Arrays.stream(candidates).noneMatch(i -> i == band)) {
      throw file.refuse(
          "nothing says which axis of "
              + array
              + " holds the bands. Give "
              + (axes.length == 3
                  ? "--axes lines,samples,bands or --axes bands,lines,samples"
                  : "--axes pixels,bands or --axes bands,pixels"));
    }
    List<String> roles =
        new ArrayList<>(axes.length == 2 ? List.of("pixels") : List.of("lines", "samples"));
    int[] sides = all().filter(i -> i != band).toArray();
    if (axes.length == 3 && (side(sides[1]).equals("lines") || side(sides[0]).equals("samples"))) {
      Collections.reverse(roles);
    }
    roles.add(band, "bands");
    if (candidates.length > 1) {
      options.note(
          "axes",
          "Reading "
              + array
              + " of "
              + file.name()
              + " as "
              + String.join(",", roles)
              + ", by its shape and its values.");
    }
    return roles;
  }

  /** Each fact narrows the axes that may hold the bands, unless it fits none of those. */
  private int[] candidates() {
    long pixels = hints.lines() * hints.samples();
    int[] candidates = all().toArray();
    for (IntPredicate fact :
        List.<IntPredicate>of(
            i -> !PIXEL_NAME.matcher(name(i)).matches(),
            i -> BAND_NAME.matcher(name(i)).matches(),
            i -> axes.length == 2 && length(1 - i) == pixels,
            i -> axes.length == 2 && length(i) == hints.bands(),
            i -> side(i).isEmpty(),
            i -> length(i) == hints.bands(),
            i -> length(i) == options.expectedBands(),
            i -> (length(i) == 1) == options.axes().equals(ArrayLayout.PLANE),
            i -> length(i) <= Limits.BANDS)) {
      int[] fitting = Arrays.stream(candidates).filter(fact).toArray();
      candidates = fitting.length > 0 ? fitting : candidates;
    }
    return candidates;
  }

  /** The array is sampled in the order in which it is stored, which is the cheapest. */
  private int byValues(boolean firstFastest, ArrayLayout.Opener opener) throws IOException {
    int[] order =
        all().map(i -> firstFastest ? axes.length - 1 - i : i).filter(i -> length(i) > 1).toArray();
    if (order.length < 2) {
      return -1;
    }
    boolean cube = order.length == 3;
    int[] roles = {order[0], order[cube ? 1 : 0], order[order.length - 1]};
    long samples = cube ? length(roles[1]) : 1;
    Limits.checkShape(file, length(roles[0]), samples, 1);
    Limits.checkChunk(file, 64.0 * (double) length(roles[2]), "a row");
    ArrayLayout stored =
        new ArrayLayout(
            (int) length(roles[0]),
            (int) samples,
            (int) length(roles[2]),
            axes[roles[0]],
            axes[roles[1]],
            axes[roles[2]],
            false);
    int usual = cube ? usual() : -1;
    int role =
        cube
            ? BandAxis.ofCube(
                opener.open(stored),
                firstFastest && usual >= 0 ? 2 - usual : usual,
                usual >= 0 && isLikely(usual))
            : BandAxis.ofMatrix(opener.open(stored));
    return role < 0 ? -1 : roles[role];
  }

  /** Whether an axis is the shorter one beside a square, or is very much the shortest. */
  private boolean isLikely(int i) {
    long one = length((i + 1) % 3);
    long other = length((i + 2) % 3);
    return (one == other && one > FEW_BANDS ? 2 : FEW_BANDS) * length(i) <= Math.min(one, other);
  }

  /**
   * The axis beside a square that is too large to be chance, or a very short one, or else MATLAB's
   * last; or -1.
   */
  private int usual() {
    return all()
        .filter(
            i -> {
              long one = length((i + 1) % 3);
              long other = length((i + 2) % 3);
              return one == other && one > FEW_BANDS
                  ? one != length(i)
                  : length(i) <= FEW_BANDS && 3 * length(i) <= Math.min(one, other);
            })
        .findFirst()
        .orElse(hints.matlab() ? 2 : -1);
  }
}
