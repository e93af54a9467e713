package io.rangeflow.cli;

import picocli.CommandLine.Command;

@Command(name = "replay")
final class ReplayCommand {}
