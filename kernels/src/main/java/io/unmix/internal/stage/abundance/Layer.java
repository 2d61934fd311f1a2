package io.unmix.internal.stage.abundance;

/** A map that a fit makes. */
public enum Layer {
  ABUNDANCES("Abundances"),
  SCORES("Scores of the adaptive cosine estimator"),
  RESIDUAL("The misfit of each pixel"),
  UNCERTAINTY("Standard deviations of the abundances"),
  MODELS("The library's spectrum for each class, counted from 1,");

  private final String contents;

  Layer(String contents) {
    this.contents = contents;
  }

  /** Whether it is the first map of its fit, which has the format that the user chose. */
  public boolean leads() {
    return this == ABUNDANCES || this == SCORES;
  }

  /** What its file says of it. */
  public String description() {
    return contents + " from Unmix";
  }
}
