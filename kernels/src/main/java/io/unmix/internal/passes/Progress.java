package io.unmix.internal.passes;

import java.util.List;

/** Receives what a user would want to know while a job runs. */
public interface Progress {
  /** Ignores everything. */
  Progress SILENT = text -> {};

  /** How a notice starts if it asks the user to check or change something. */
  String WARNING = "Warning: ";

  /** Such a notice. */
  static String warning(String text) {
    return WARNING + text;
  }

  /** A notice without any such mark. */
  static String unmarked(String notice) {
    return notice.startsWith(WARNING) ? notice.substring(WARNING.length()) : notice;
  }

  /** Those of some notices that have the mark, without it. */
  static List<String> warnings(List<String> notices) {
    return notices.stream()
        .filter(notice -> notice.startsWith(WARNING))
        .map(Progress::unmarked)
        .toList();
  }

  /** Something was assumed, left out or looks wrong. */
  void notice(String text);

  /** A stage has started. */
  default void stage(String description) {}

  /** A long stage has finished some of its units of work. */
  default void advance(int done, int total, String unit) {}
}
