package io.unmix.diagnostics;

import io.unmix.internal.secret.Secrets;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/**
 * Something that a job tells its user besides the result and the verdict.
 *
 * @param code names its kind, for programs
 * @param text what was done or left out, in words
 */
public record Notice(Level level, String code, String text) implements Serializable {
  /** Masks the passwords and queries of any paths in the text. */
  public Notice {
    text = Secrets.masked(text);
  }

  /** How much attention a notice needs. */
  public enum Level {
    /** It says what was done. */
    NOTE,
    /** It names a limit of the result. */
    WARNING;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Says what was done. */
  public static Notice note(String code, String text) {
    return new Notice(Level.NOTE, code, text);
  }

  /** Names a limit of the result. */
  public static Notice warning(String code, String text) {
    return new Notice(Level.WARNING, code, text);
  }

  /** Whether it names a limit of the result. */
  public boolean warns() {
    return level == Level.WARNING;
  }

  /** The texts of some notices. */
  public static List<String> texts(List<Notice> notices) {
    return notices.stream().map(Notice::text).toList();
  }

  /** The texts of those among them that warn. */
  public static List<String> warnings(List<Notice> notices) {
    return texts(notices.stream().filter(Notice::warns).toList());
  }
}
