package io.rangeflow.cli.service;

import io.rangeflow.service.internal.ServiceConfig;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Takes a flag that was not given from the settings: {@code --http-port} from {@code http.port}, and so on. */
final class ConfiguredFlags implements IDefaultValueProvider {
    static String key(OptionSpec flag) {
        return flag.longestName().replaceFirst("^-+", "").replace('-', '.');
    }

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        // A container image may well set RANGEFLOW_VERSION, and mean no flag by it.
        if (!(argument instanceof OptionSpec flag) || flag.usageHelp() || flag.versionHelp()) {
            return null;
        }
        try {
            return ServiceConfig.load(
                            flag.command().findOption(ClusterFlags.CONFIG).getValue(), System.getenv())
                    .get(key(flag));
        } catch (IOException | IllegalArgumentException problem) {
            // The command reads the file again, and reports this properly.
            return null;
        }
    }
}
