package io.unmix.internal.stage.progress;

import io.unmix.diagnostics.Notice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Announces and times the stages of one job, and keeps its notices. */
public final class Stages {
  private final Progress progress;
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private final List<Notice> notices = new ArrayList<>();
  private final long began = System.nanoTime();
  private String current = "";

  /** Reports to a listener. */
  public Stages(Progress progress) {
    this(progress, List.of());
  }

  /** Reports to a listener, and starts with earlier notices that it has heard already. */
  public Stages(Progress progress, List<Notice> earlier) {
    this.progress = progress;
    notices.addAll(earlier);
  }

  /** Runs one stage. Its key names it in the summary, and its description to the user. */
  public <T> T run(String key, String description, Supplier<T> work) {
    current = description;
    progress.stage(description);
    long start = System.nanoTime();
    T result = work.get();
    seconds.merge(key, (System.nanoTime() - start) / 1e9, Double::sum);
    return result;
  }

  /** The description of the latest stage. */
  public String current() {
    return current;
  }

  /** Tells the user how far a long stage has come, in tasks or the like. */
  public void advance(int done, int total, String unit) {
    progress.advance(done, total, unit);
  }

  /** Tells the user, and keeps it for the summary. */
  public void notice(Notice notice) {
    notices.add(notice);
    progress.notice(notice);
  }

  /** Does so with a note. */
  public void note(String code, String text) {
    notice(Notice.note(code, text));
  }

  /** The notices so far. */
  public List<Notice> notices() {
    return List.copyOf(notices);
  }

  /** The seconds since this was made. */
  public double elapsed() {
    return (System.nanoTime() - began) / 1e9;
  }

  /** The time spent so far, by stage. */
  public Map<String, Double> seconds() {
    return Collections.unmodifiableMap(seconds);
  }
}
