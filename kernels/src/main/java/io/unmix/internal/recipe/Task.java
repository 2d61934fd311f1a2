package io.unmix.internal.recipe;

/** What is asked of a recipe. */
public enum Task {
  /** Materials, and their abundances. */
  RUN,
  /** The materials alone. */
  EXTRACT,
  /** Both factors together. */
  NMF,
  /** The best model of a library's classes for each pixel. */
  MESMA,
  /** How much each pixel looks like some targets. */
  DETECT
}
