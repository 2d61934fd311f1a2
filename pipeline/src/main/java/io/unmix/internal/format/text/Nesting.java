package io.unmix.internal.format.text;

/** Parsers recurse for each level of a file's nesting, so that has a limit. */
public final class Nesting {
  public static final int LIMIT = 100;

  /** For a message. */
  public static final String PAST = "is nested past the limit of " + LIMIT + " levels";

  private Nesting() {}

  /** Whether the brackets of a text are nested past the limit. */
  public static boolean tooDeep(String text) {
    int depth = 0;
    for (int at = 0; at < text.length() && depth <= LIMIT; at++) {
      switch (text.charAt(at)) {
        case '(', '[' -> depth++;
        case ')', ']' -> depth = Math.max(0, depth - 1);
        default -> {}
      }
    }
    return depth > LIMIT;
  }
}
