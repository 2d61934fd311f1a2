package io.unmix.internal.report;

import io.unmix.internal.library.Metadata;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The colours of materials, as 0xRRGGBB: those that a library states, else customary ones for the
 * names of land covers, else any that differ.
 */
public final class Colours {
  private static final Pattern HEX =
      Pattern.compile("#?(?:\\p{XDigit}{2}(?=\\p{XDigit}{6}$))?(\\p{XDigit}{6})");
  private static final Pattern TRIPLE =
      Pattern.compile(
          "(?i)(?:rgba?)?[(\\[{]?(\\d{1,3})[,; ]+(\\d{1,3})[,; ]+(\\d{1,3})(?:[,; ].*|[)\\]}])?");

  private static final int WATER = 0x2b6fd4;

  /**
   * The first entry whose words a name holds gives its colour; further names of one kind take the
   * next shades.
   */
  private static final List<Map.Entry<String, int[]>> CUSTOMARY =
      List.of(
          Map.entry(
              "npv|non.?photosynthetic|dry|litter|senescent|dead|stubble",
              new int[] {0xd9c15a, 0xb39b2e}),
          Map.entry("water|lake|river|sea|ocean", new int[] {WATER, 0x6fb1ee}),
          Map.entry("snow|ice|cloud", new int[] {0xcfe6f2, 0x9fd0e0}),
          Map.entry("shade|shadow|dark", new int[] {0x3c4048}),
          Map.entry("tree|forest|wood|woodland|conifer|canopy", new int[] {0x1d6b35, 0x3f8f5a}),
          Map.entry(
              "vegetation|veg|gv|pv|grass|grassland|leaf|crop|cropland|meadow|lawn|shrub|plant",
              new int[] {0x69b84a, 0xa6d96a, 0x2f9e6e}),
          Map.entry("soil|dirt|sand|bare|substrate|rock", new int[] {0xa9763f, 0xd4a875, 0x7a5230}),
          Map.entry(
              "road|pavement|asphalt|bitumen|concrete|street",
              new int[] {0x767b84, 0xb0b4ba, 0x4f535a}),
          Map.entry("roof|building|urban|impervious|built", new int[] {0xcc3d35, 0xee8577}),
          Map.entry("red", new int[] {0xd64545, 0x8f2323}),
          Map.entry("green", new int[] {0x1f9d78}),
          Map.entry("blue", new int[] {0x2f7ed8}));

  /** Two colours are told apart if their channels differ by this much in all. */
  private static final int APART = 90;

  private Colours() {}

  /**
   * By name, the first colour in a column of them: hexadecimal as Qt writes it, or three numbers.
   */
  public static Map<String, String> stated(List<String> names, Metadata metadata) {
    Map<String, String> colours = new TreeMap<>();
    metadata
        .columns()
        .forEach(
            (title, cells) -> {
              for (int i = 0;
                  i < names.size()
                      && cells.size() == names.size()
                      && title.matches("(?i)(.*[_ ])?(colou?r|rgb|hex)|fill");
                  i++) {
                String name = names.get(i);
                parse(cells.get(i))
                    .ifPresent(colour -> colours.putIfAbsent(name, Palette.css(colour)));
              }
            });
    return colours;
  }

  private static Optional<Integer> parse(String text) {
    Matcher hex = HEX.matcher(text);
    Matcher triple = TRIPLE.matcher(text);
    return hex.matches()
        ? Optional.of(Integer.parseInt(hex.group(1), 16))
        : triple.matches()
            ? Optional.of(
                IntStream.rangeClosed(1, 3)
                    .map(c -> Math.min(255, Integer.parseInt(triple.group(c))))
                    .reduce(0, (high, low) -> high << 8 | low))
            : Optional.empty();
  }

  /** One for each name. */
  public static int[] of(List<String> names, Map<String, String> stated) {
    int[] colours =
        names.stream().mapToInt(name -> parse(stated.getOrDefault(name, "")).orElse(-1)).toArray();
    for (Map.Entry<String, int[]> kind : CUSTOMARY) {
      Pattern words = Pattern.compile("(?i)(?<!\\p{L})(" + kind.getKey() + ")s?(?!\\p{L})");
      for (int j = 0, shade = 0; j < colours.length && shade < kind.getValue().length; j++) {
        if (colours[j] < 0 && words.matcher(names.get(j)).find()) {
          colours[j] = kind.getValue()[shade++];
        }
      }
    }
    // Among land covers, blue would be read as water.
    int[] meaningful =
        Arrays.stream(colours)
            .filter(colour -> colour >= 0)
            .flatMap(colour -> IntStream.of(colour, WATER))
            .toArray();
    int[] free =
        IntStream.range(0, Palette.MATERIALS)
            .map(Palette::material)
            .filter(
                colour ->
                    Arrays.stream(meaningful).allMatch(other -> distance(colour, other) >= APART))
            .toArray();
    for (int j = 0, next = 0; j < colours.length; j++) {
      if (colours[j] < 0) {
        // Steps of the golden ratio around the hues never meet.
        colours[j] =
            next < free.length
                ? free[next]
                : Color.HSBtoRGB(0.618034f * next, 0.45f + 0.2f * (next % 3), 0.85f) & 0xffffff;
        next++;
      }
    }
    return colours;
  }

  private static int distance(int one, int other) {
    return IntStream.of(0, 8, 16)
        .map(shift -> Math.abs((one >> shift & 255) - (other >> shift & 255)))
        .sum();
  }
}
