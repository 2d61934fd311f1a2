package io.unmix.internal.format.product;

import io.unmix.internal.math.bands.BandName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The name of a file that accompanies an image, without the words that say what it holds. What is
 * left tells which scene it belongs to.
 *
 * @param kind what those words name; nothing for the file of EMIT's masks
 * @param before the words in front of them, and {@code after} those behind them
 */
public record SceneName(Optional<QualityLayer> kind, List<String> before, List<String> after) {
  private static final Pattern EXTENSIONS =
      Pattern.compile("(?i)(\\.((geo)?tiff?|hdr|img|bsq|bil|bip|dat|nc|h5|npy|zarr|jp2))+$");

  /** The word is EMIT's only in the company of its other files. */
  private static final Pattern EMIT_MASK = QualityLayer.wordsOf("mask(_00\\d)?");

  /** The files of one scene may differ in these. */
  private static final Pattern NEUTRAL = Pattern.compile("\\d0m|cog|l1b|l2a|reflectance|mask|");

  /** These say what an image holds, as do the names of bands. */
  private static final Pattern CONTENT =
      Pattern.compile(
          "s[rt]|[bt]oa|spectral|image|rfl|rad|refl|analytic(ms)?|[48]b|harmonized|stack(ed)?|bands|edge\\d?|broad");

  /** A date or another long number, which names one acquisition. */
  private static final Pattern IDENTIFIER = Pattern.compile(".*\\d{7}.*");

  private static final Pattern NUMBER = Pattern.compile("\\d+|.*\\d{4}.*");

  /** Each image of a batch looks at every name in its directory, so they are parsed once. */
  private static final Map<String, Optional<SceneName>> PARSED = new ConcurrentHashMap<>();

  private static final int SHORT = 3;

  private static final int MOST_PARSED = 1 << 17;

  /**
   * Nothing unless it is an image that is named as a quality layer, or as another such part of a
   * product.
   */
  public static Optional<SceneName> of(String file, boolean emit) {
    if (PARSED.size() > MOST_PARSED) {
      PARSED.clear();
    }
    return PARSED
        .computeIfAbsent(file, SceneName::parse)
        .filter(name -> emit || name.kind.isPresent());
  }

  private static Optional<SceneName> parse(String file) {
    String stem = EXTENSIONS.matcher(file).replaceFirst("");
    Optional<QualityLayer> kind = QualityLayer.named(stem);
    Matcher found = kind.map(QualityLayer::words).orElse(EMIT_MASK).matcher(stem);
    return isImage(file) && found.find()
        ? Optional.of(
            new SceneName(
                kind, words(stem.substring(0, found.start())), words(stem.substring(found.end()))))
        : Optional.empty();
  }

  /** Whether an image is named as EMIT's are. */
  public static boolean isEmit(String image) {
    return image.regionMatches(true, 0, "emit", 0, 4);
  }

  /** Whether a file is of a kind that may hold an image. */
  public static boolean isImage(String file) {
    return EXTENSIONS.matcher(file).find();
  }

  /** The words of an image's name. */
  public static List<String> words(String name) {
    return Arrays.stream(
            EXTENSIONS
                .matcher(name)
                .replaceFirst("")
                .toLowerCase(Locale.ROOT)
                .replaceFirst("(?<=(rfl|rad))_00\\d(?!\\d)", "")
                .split("[^\\p{L}\\d]+", -1))
        .filter(word -> !NEUTRAL.matcher(word).matches())
        .toList();
  }

  /** Whether the scene is named by a date or the like, so that further words make no other one. */
  public boolean isIdentified() {
    return before.stream().anyMatch(IDENTIFIER.asMatchPredicate());
  }

  /**
   * In how many words it differs from the {@link #words} of an image; nothing if that is another
   * scene.
   */
  public OptionalInt distanceFrom(List<String> image) {
    List<String> theirs = new ArrayList<>(image);
    List<String> own = new ArrayList<>();
    boolean identified = false;
    int next = 0;
    for (int i = 0; i < before.size() + after.size(); i++) {
      String word = i < before.size() ? before.get(i) : after.get(i - before.size());
      // Short words, such as a tile's row and column, count only in their order.
      int from = word.length() > SHORT ? 0 : next;
      int place = theirs.subList(from, theirs.size()).indexOf(word);
      if (place >= 0) {
        next = from + place;
        theirs.remove(next);
        identified |= word.length() > SHORT && IDENTIFIER.matcher(word).matches();
      } else if (i < before.size()) {
        return OptionalInt.empty();
      } else {
        own.add(word);
      }
    }
    theirs.removeIf(SceneName::saysContent);
    boolean same =
        identified
            ? !(hasDigits(own) && hasDigits(theirs))
                && own.stream().noneMatch(IDENTIFIER.asMatchPredicate())
            : Stream.concat(own.stream(), theirs.stream()).noneMatch(NUMBER.asMatchPredicate())
                && (own.isEmpty() || (theirs.isEmpty() && !before.isEmpty()));
    return same ? OptionalInt.of(own.size() + theirs.size()) : OptionalInt.empty();
  }

  /** Its distance from the nearest of some files that shows another scene than an image does. */
  public int distanceFromOthers(List<String> files, List<String> image) {
    List<String> own = image.stream().filter(word -> !saysContent(word)).toList();
    return files.stream()
        .filter(file -> isImage(file) && of(file, kind.isEmpty()).isEmpty())
        .map(SceneName::words)
        .filter(other -> !other.stream().filter(word -> !saysContent(word)).toList().equals(own))
        .flatMapToInt(other -> distanceFrom(other).stream())
        .min()
        .orElse(Integer.MAX_VALUE);
  }

  private static boolean hasDigits(List<String> words) {
    return words.stream().anyMatch(word -> word.chars().anyMatch(Character::isDigit));
  }

  private static boolean saysContent(String word) {
    String key = BandName.key(word);
    return CONTENT.matcher(word).matches()
        || word.matches("band\\d+")
        || BandName.isCode(key)
        || BandName.isColour(key);
  }
}
