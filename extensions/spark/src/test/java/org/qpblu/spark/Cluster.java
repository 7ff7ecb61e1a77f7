package org.qpblu.spark;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/** A standalone master and two workers of one core, each a process of its own, all on loopback. */
final class Cluster implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final List<String> LIGHT = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    private final Path home;
    private final List<Process> daemons = new ArrayList<>();
    private final Thread hook = new Thread(this::stop);

    Cluster(Path home) {
        this.home = home;
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Starts the cluster, and returns a session once each worker has an executor for it. */
    SparkSession start() throws IOException, InterruptedException {
        Files.createDirectories(home.resolve("jars"));
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName(HOST))) {
            port = free.getLocalPort();
        }
        String master = "spark://" + HOST + ":" + port;
        launch("master", "org.apache.spark.deploy.master.Master", "--port", String.valueOf(port));
        while (!isListening(port)) {
            pause();
        }
        for (String name : List.of("first", "second")) {
            String folder = home.resolve(name).toString();
            launch(name, "org.apache.spark.deploy.worker.Worker", "-c", "1", "-m", "1g", "-d", folder, master);
        }
        SparkSession spark = SparkSession.builder()
                .master(master)
                .config("spark.driver.host", HOST)
                .config("spark.driver.bindAddress", HOST)
                .config("spark.ui.enabled", false)
                .config("spark.executor.extraJavaOptions", String.join(" ", LIGHT))
                .config("spark.sql.warehouse.dir", home.resolve("warehouse").toString())
                .getOrCreate();
        // The driver counts as one.
        while (spark.sparkContext().statusTracker().getExecutorInfos().length < 3) {
            pause();
        }
        return spark;
    }

    private void launch(String name, String main, String... arguments) throws IOException {
        String classes = System.getProperty("java.class.path");
        String java = System.getProperty("java.home");
        List<String> command =
                new ArrayList<>(List.of(Path.of(java, "bin", "java").toString()));
        command.addAll(LIGHT);
        command.addAll(List.of("-Dspark.master.rest.enabled=false", "-cp", classes));
        command.addAll(List.of(main, "--host", HOST, "--webui-port", "0"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(home.resolve(name + ".log").toFile());
        builder.environment()
                .putAll(Map.of(
                        "JAVA_HOME",
                        java,
                        "SPARK_HOME",
                        home.toString(),
                        "SPARK_LOCAL_DIRS",
                        home.toString(),
                        "SPARK_LOCAL_IP",
                        HOST,
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_DIST_CLASSPATH",
                        classes));
        daemons.add(builder.start());
    }

    private static boolean isListening(int port) throws IOException {
        try (Socket socket = new Socket(HOST, port)) {
            return socket.isConnected();
        } catch (ConnectException e) {
            return false;
        }
    }

    private void pause() throws InterruptedException {
        if (!daemons.stream().allMatch(Process::isAlive)) {
            throw new IllegalStateException("a daemon has ended; see the logs in " + home);
        }
        Thread.sleep(200);
    }

    private void stop() {
        for (Process daemon : daemons) {
            List<ProcessHandle> executors = daemon.descendants().toList();
            daemon.destroyForcibly().onExit().join();
            executors.forEach(ProcessHandle::destroyForcibly);
        }
    }

    @Override
    public void close() {
        stop();
        Runtime.getRuntime().removeShutdownHook(hook);
    }
}
