package io.unmix.diagnostics;

import java.io.Serializable;
import java.util.List;

/**
 * Whether the spectra suit the pixels, as far as a sample of both can tell.
 *
 * @param level {@code sound} if the checks found nothing, else {@code doubtful} or {@code poor}
 * @param findings the gravest first
 */
public record Verdict(String level, List<Finding> findings) implements Serializable {
  /** Copies the findings. */
  public Verdict {
    findings = List.copyOf(findings);
  }

  /**
   * One reason for doubt.
   *
   * @param code names its kind, for programs
   * @param text what was seen, what it may mean and what to try
   */
  public record Finding(String code, String text) implements Serializable {}

  /** Whether the checks found nothing. That does not prove a map right. */
  public boolean sound() {
    return level.equals("sound");
  }
}
