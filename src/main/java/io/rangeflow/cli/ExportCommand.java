package io.rangeflow.cli;

import picocli.CommandLine.Command;

@Command(name = "export")
final class ExportCommand {}
