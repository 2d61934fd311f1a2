package io.unmix.internal.abundance;

/** A map that a fit makes. */
public enum Layer {
  ABUNDANCES("Abundances"),
  RESIDUAL("Root-mean-square error"),
  UNCERTAINTY("Standard deviations of the abundances"),
  MODELS("The library's spectrum for each class, counted from 1,");

  private final String contents;

  Layer(String contents) {
    this.contents = contents;
  }

  /** What its file says of it. */
  public String description() {
    return contents + " from Unmix";
  }
}
