package io.rangeflow.cli;

import picocli.CommandLine.Command;

@Command(name = "experiments")
final class ExperimentsCommand {}
