package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.result.StoredResult;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real Spark processes and HDFS, all on loopback. */
@Timeout(400)
@Tag("slow")
class ClusterIT {
  private static final Path JAR = Cli.HOME.resolve("jobs/target/unmix.jar");
  private static final String OPTIONS = "--rank 12 --avg-materials 2.5";
  @TempDir static Path directory;
  private static MiniDFSCluster hdfs;
  private static Standalone spark;
  private static String root;
  private static Path image;

  @BeforeAll
  static void start() throws Exception {
    hdfs =
        new MiniDFSCluster.Builder(new Configuration(), directory.resolve("hdfs").toFile()).build();
    root = "hdfs://127.0.0.1:" + hdfs.getNameNodePort();
    spark = new Standalone(directory);
    image = Mixture.of(400, 500, 12, 30, 35).write(directory, "scene");
    for (Path file : List.of(image, directory.resolve("scene.img"), JAR)) {
      try (OutputStream out = onHdfs(file.getFileName().toString()).create()) {
        Files.copy(file, out);
      }
    }
  }

  @AfterAll
  static void stop() {
    spark.close();
    hdfs.close();
  }

  private static Location onHdfs(String name) {
    return new Storage(new Configuration()).resolve(root + "/" + name);
  }

  private static Result fetch(String name) throws IOException {
    Path local = Files.createDirectory(directory.resolve(name));
    for (String file : onHdfs(name).list()) {
      if (onHdfs(name).child(file).isFile()) {
        Files.write(local.resolve(file), onHdfs(name).child(file).head(Integer.MAX_VALUE));
      }
    }
    assertThat(local.resolve("_SUCCESS")).exists();
    return new Result(local);
  }

  @Test
  void aKilledExecutorAndSpeculationChangeNoByte() throws Exception {
    Path log = directory.resolve("driver.log");
    Path events = Files.createDirectory(directory.resolve("events"));
    Process driver =
        spark
            .submit(
                "--conf spark.eventLog.enabled=true --conf spark.eventLog.compress=false --conf spark.eventLog.rolling.enabled=false --conf",
                Path.of("spark.eventLog.dir=" + events),
                "--conf spark.speculation=true --conf spark.speculation.multiplier=0.5 --conf spark.speculation.quantile=0.2",
                JAR,
                "run",
                root + "/scene.hdr",
                OPTIONS,
                "--output",
                root + "/killed")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Standalone.await(driver, log, "Computing Pareto fronts");
    Standalone.await(driver, spark.executorLog(0), "Block rdd_");
    spark.executor(0).destroyForcibly();
    assertThat(driver.waitFor()).as(Files.readString(log)).isZero();
    assertThat(
            Files.readString(
                    events.toFile().listFiles((parent, name) -> name.startsWith("app"))[0].toPath())
                .contains("ExecutorLostFailure"))
        .isTrue();
    assertThat(Files.readString(log)).contains("(Computing Pareto fronts (arborescent))");
    Result result = fetch("killed");
    assertThat(result.summary().at("/engine/kernels").asText()).isEqualTo("vector");
    result.hasTheDataOf(Cli.result(directory, "run", image, OPTIONS));
  }

  @Test
  void aCompositeHasTheSameBytesOnOneCoreAndWithAKilledExecutor() throws Exception {
    Path scenes = directory.resolve("scenes");
    Python.run(
        "composites.py",
        "scenes",
        scenes,
        "a,32754,143.99,-25,30,500 b,32754,144,-25,30,500 c,32755,144,-25,20,600");
    Path maps =
        Cli.result(
                directory,
                "run",
                scenes.resolve("*.tif"),
                "--sum-to-one --format cog --endmembers",
                scenes.resolve("spectra.csv"))
            .directory();
    Path log = directory.resolve("composite.log");
    Process driver =
        spark
            .submit(
                JAR,
                "composite",
                "file:" + maps,
                "--verbose --format cog --output",
                root + "/composite")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Standalone.await(driver, log, "Compositing");
    Standalone.await(driver, spark.executorLog(0), "Running task");
    spark.executor(0).destroyForcibly();
    assertThat(driver.waitFor()).as(Files.readString(log)).isZero();
    assertThat(Files.readString(log)).containsPattern("ExecutorLostFailure|its executor exited");

    Result alone = Cli.result(directory, "composite", maps, "--format cog --master local[1]");
    Result killed = fetch("composite");
    for (String name :
        List.of(
            "abundances.tif",
            "count.tif",
            "dominant.tif",
            "preview.tif",
            "areas.csv",
            "item.json")) {
      assertThat(Arrays.equals(killed.bytes(name), alone.bytes(name))).as(name).isTrue();
    }
  }

  @Test
  void theDriverRunsInsideTheCluster() throws Exception {
    String job =
        "nmf --method unimodal --rank 3 --iterations 5 --init random --format geotiff --bands 1-8";
    onHdfs("job.conf").write("seed = 3\n");
    Cli.exec(
            spark.submit(
                "--deploy-mode cluster --class io.unmix.cli.Main --conf spark.standalone.submit.waitAppCompletion=true",
                root + "/unmix.jar",
                job,
                root + "/scene.hdr",
                "--config",
                root + "/job.conf",
                "--output",
                root + "/inside"))
        .succeeds();
    assertThat(
            Arrays.equals(
                fetch("inside").bytes("abundances.tif"),
                Cli.result(directory, job, image, "--seed 3").bytes("abundances.tif")))
        .isTrue();
  }

  @Test
  void everyFormatIsReadFromHdfs() throws IOException {
    Path forms = Files.createDirectory(directory.resolve("forms"));
    Python.run(
        FormatsTest.FORMS, FormatsTest.writeMat(Mixture.of(23, 31, 3, 10, 30), directory), forms);
    for (String name :
        forms
            .toFile()
            .list((parent, name) -> name.matches("(BIL|zip3|cube|flat|list).*(?<!xml)"))) {
      try (OutputStream out = onHdfs("forms/" + name).create()) {
        Files.copy(forms.resolve(name), out);
      }
    }
    Cli.run(
            "run",
            root + "/forms/*",
            "--rank 3 --extractor spa --dense --format parquet --output",
            root + "/batch")
        .succeeds();
    Set<Double> errors = new HashSet<>();
    for (String name : onHdfs("batch").list()) {
      StoredResult.completeIn(onHdfs("batch/" + name))
          .ifPresent(
              stored ->
                  errors.add(stored.summary().solution().orElseThrow().relativeErrorPercent()));
    }
    assertThat(onHdfs("batch").list()).hasSize(11).contains("areas.csv", "report.html");
    assertThat(errors).hasSize(1);
    assertThat(Cli.run("info", root + "/batch/BIL/abundances.parquet").succeeds().out())
        .contains("23 lines x 31 samples");
  }
}
