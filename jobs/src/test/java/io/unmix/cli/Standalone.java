package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A standalone Spark master and worker on loopback, in a Spark home of the build's jars. */
final class Standalone implements AutoCloseable {
  private final Path home;
  private final String url;
  private final List<Process> daemons = new ArrayList<>();

  Standalone(Path directory) throws IOException, InterruptedException {
    home = directory.resolve("spark");
    Path jars = Files.createDirectories(home.resolve("jars"));
    for (String jar :
        Files.readString(Cli.HOME.resolve("jobs/target/spark.classpath")).strip().split(":")) {
      Files.createSymbolicLink(jars.resolve(Path.of(jar).getFileName()), Path.of(jar));
    }
    Files.writeString(home.resolve("RELEASE"), "");
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      url = "spark://127.0.0.1:" + free.getLocalPort();
    }
    start("master.Master", "ALIVE", "--port", url.substring(url.lastIndexOf(':') + 1));
    start(
        "worker.Worker",
        "Successfully registered",
        "--cores 3 --memory 4g --work-dir",
        home.resolve("work"),
        url);
  }

  private ProcessBuilder java(String name, Object... args) {
    List<String> command =
        new ArrayList<>(
            Cli.words(
                Path.of(System.getProperty("java.home"), "bin/java"),
                Path.of("@" + Cli.HOME + "/conf/jvm.options"),
                "-Xmx1g -Dspark.master.rest.enabled=false -cp",
                home.resolve("jars/*"),
                "org.apache.spark.deploy." + name));
    command.addAll(Cli.words(args));
    ProcessBuilder builder = new ProcessBuilder(command).directory(home.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                "127.0.0.1"));
    return builder;
  }

  private void start(String name, String ready, Object... args)
      throws IOException, InterruptedException {
    Path log = home.resolve(name + ".log");
    Process daemon =
        java(
                name,
                Stream.concat(Stream.of("--host 127.0.0.1 --webui-port 0"), Arrays.stream(args))
                    .toArray())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    daemons.add(daemon);
    await(daemon, log, ready);
  }

  /** Waits until a file holds a text, for as long as a process lives. */
  static void await(Process process, Path log, String text)
      throws IOException, InterruptedException {
    while (!Files.exists(log)
        || !Files.readString(log, StandardCharsets.ISO_8859_1).contains(text)) {
      assertThat(process.isAlive()).as("waiting for '%s' in %s", text, log).isTrue();
      Thread.sleep(20);
    }
  }

  /** spark-submit, for two executors of one core. */
  ProcessBuilder submit(Object... args) {
    return java(
        "SparkSubmit",
        Stream.concat(
                Stream.of(
                    "--master",
                    url,
                    "--executor-cores 1 --total-executor-cores 2 --executor-memory 700m --conf spark.ui.enabled=false --conf spark.driver.host=127.0.0.1"),
                Arrays.stream(args))
            .toArray());
  }

  /** The process of the latest application's executor with this number. */
  ProcessHandle executor(int id) {
    return daemons
        .get(1)
        .descendants()
        .filter(
            process ->
                String.join(" ", process.info().arguments().orElse(new String[0]))
                    .contains("--executor-id " + id))
        .findFirst()
        .orElseThrow();
  }

  Path executorLog(int id) {
    return Stream.of(home.resolve("work").toFile().listFiles())
        .filter(app -> app.getName().startsWith("app-"))
        .max(Comparator.naturalOrder())
        .orElseThrow()
        .toPath()
        .resolve(id + "/stderr");
  }

  @Override
  public void close() {
    for (Process daemon : daemons) {
      daemon.descendants().forEach(ProcessHandle::destroyForcibly);
      daemon.destroyForcibly().onExit().join();
    }
  }
}
