package io.unmix.internal.extraction;

/** The methods that choose endmembers. */
public enum Extractor {
  /** Sparse regression of the weighted centroids on themselves. */
  FGNSR
}
