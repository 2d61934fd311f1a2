package io.unmix.internal.result;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Moves a complete result from a staging directory into place, one file at a time.
 *
 * <p>{@code _SUCCESS} goes first and comes back last, so it never stands beside a mixture. The plan
 * is written down before anything is touched and every step can be repeated, so the next run
 * finishes the commit of one that was killed.
 */
final class Commit {
  private static final String SUCCESS = ResultDirectory.SUCCESS;
  private static final String PLAN = "_commit";
  private static final String END = "end";

  private Commit() {}

  /** Records that the staged files are complete, and which earlier files they make obsolete. */
  static void prepare(Location staging, List<String> files, List<String> obsolete)
      throws IOException {
    Stream<String> steps =
        Stream.concat(
            obsolete.stream().map(name -> "delete " + name),
            files.stream().map(name -> "move " + name));
    staging
        .child(PLAN)
        .write(steps.map(step -> step + "\n").collect(Collectors.joining()) + END + "\n");
  }

  /** Carries out the staging directory's plan, if it has a whole one. */
  static void finish(Location staging) throws IOException {
    Location directory = staging.parent();
    Location plan = staging.child(PLAN);
    List<String> steps =
        plan.isFile() ? Text.decode(plan.head(Limits.HEADER_BYTES)).lines().toList() : List.of();
    if (steps.contains(END)) {
      directory.child(SUCCESS).delete();
      for (String step : steps.subList(0, steps.indexOf(END))) {
        String name = step.substring(step.indexOf(' ') + 1);
        boolean move = step.startsWith("move ");
        if (isPlainName(name) && (!move || staging.child(name).exists())) {
          if (directory.child(name).isFile()) {
            directory.child(name).delete();
          }
          if (move) {
            staging.child(name).moveTo(directory.child(name));
          }
        }
      }
      directory.child(SUCCESS).write("");
      plan.delete();
      staging.delete();
    }
  }

  private static boolean isPlainName(String name) {
    return name.matches("\\w[\\w.-]*");
  }
}
