package io.unmix.internal.secret;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes a path, or any text that may quote one, fit to show. */
public final class Secrets {
  /** What stands in for a secret. */
  private static final String MASK = "***";

  /** To the end of a word, but for the punctuation of the sentence around it. */
  private static final String REST = "[^\\s\"<>]*[^\\s\"<>'.,:;)]";

  /** In each, the secret follows the first group. */
  private static final List<Pattern> PLACES =
      Stream.of(
              // A password may hold slashes or spaces. Digits alone after the colon are a port.
              "(://[^\\s/:\\[]*+:)(?!\\d*+[/\\s])(?:[^/\\n]{1,512}|\\S{1,512})(?=@)",
              // A token in place of a user. In Azure's schemes, that part names a container.
              "(https?://)[^\\s/:@]++(?=@)",
              // A wildcard is not followed by a key and its value. Hadoop escapes the question
              // mark.
              "(\\?|%3F)[a-z][\\w.%&-]{0,99}=(?:" + REST + ")?",
              "(https?://[^\\s?]{1,2048}+\\?)" + REST,
              // The keys of a store, as settings of Hadoop.
              "(fs\\.[\\w.-]{0,99}?(?:secret|password|token|account\\.key|sas)[\\w.-]{0,199}+=)"
                  + REST)
          .map(place -> Pattern.compile(place, Pattern.CASE_INSENSITIVE))
          .toList();

  private Secrets() {}

  /** The text with {@code ***} for each password and query. Patterns stay as they are. */
  public static String masked(String text) {
    if (text.indexOf('@') < 0 && text.indexOf('=') < 0 && text.indexOf('?') < 0) {
      return text;
    }
    String shown = text;
    for (Pattern place : PLACES) {
      shown = place.matcher(shown).replaceAll("$1" + MASK);
    }
    return shown;
  }
}
