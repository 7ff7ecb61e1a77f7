package org.qpblu.cli.bench;

import java.nio.file.Path;
import org.qpblu.cli.report.Run;

/** An instance, and the file that it comes from. */
record Task(Run.Instance instance, Path file) {}
