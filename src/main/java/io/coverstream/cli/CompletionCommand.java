package io.coverstream.cli;

import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Print a script that makes bash or zsh complete commands, flags and file names.",
    footer = {"", "Example:", "  source <(coverstream completion)"})
final class CompletionCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    CommandSpec root = spec.root();
    String script = AutoComplete.bash(root.name(), root.commandLine());
    // Picocli offers file names only for a Path, and a file that may be "-" is a String. So let the
    // shell offer them wherever the script has nothing else.
    spec.commandLine().getOut().print(script.replace("compopt +o default", "compopt -o default"));
    return 0;
  }
}
