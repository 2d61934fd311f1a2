package io.unmix.internal.report;

/** The report's colours, as 0xRRGGBB. */
final class Palette {
  /** The materials that get a colour and a map of their own. */
  static final int MATERIALS = 12;

  static final int OTHER = 0x9aa0a6;
  static final int NONE = 0x202124;
  static final int ACCENT = 0x2563b8;

  /** Points of matplotlib's viridis, by van der Walt and Smith. */
  static final int[] ABUNDANCE = {
    0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
  };

  /** Points of their magma. */
  static final int[] ERROR = {
    0x000004, 0x1d1147, 0x51127c, 0x832681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488, 0xfcfdbf
  };

  static final int[] COUNT = {0xf4f7fb, 0x9ec5e8, 0x3b82c4, 0x0b2a55};

  private static final int[] DISTINCT = {
    0x2f7ed8, 0xf08a24, 0x3aa655, 0xd64545, 0x8e62c9, 0x8c5a3c, 0xe878c0, 0x1fb8c4, 0xc2c229,
    0x1b3f8b, 0xffc98a, 0x0d6b4f
  };

  private Palette() {}

  /** The colour of the shown material at a place; grey beyond them. */
  static int material(int place) {
    return place < MATERIALS ? DISTINCT[place] : OTHER;
  }

  /** The colour at a share of a ramp. */
  static int along(int[] ramp, double share) {
    double at = Math.max(0, Math.min(1, share)) * (ramp.length - 1);
    int left = Math.min(ramp.length - 2, (int) at);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      colour |=
          (int)
                  Math.round(
                      (ramp[left] >> shift & 255) * (left + 1 - at)
                          + (ramp[left + 1] >> shift & 255) * (at - left))
              << shift;
    }
    return colour;
  }

  static String css(int colour) {
    return "#" + Integer.toHexString(1 << 24 | colour).substring(1);
  }
}
