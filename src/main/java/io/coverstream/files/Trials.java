package io.coverstream.files;

import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.Note;
import io.coverstream.files.text.ReadOptions;
import io.coverstream.files.text.Sample;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** Tries the remedies of a fault or a doubt on the start of the file, and words those that work. */
final class Trials {
  private static final int MAX_SHOWN = 3;
  private static final int MAX_TRIED = 40;

  /** A fault this near the end of a sample that is not the whole file comes from the cut. */
  private static final int LAST_LINES = 20;

  private final InputFile input;
  private final Function<InputFile, Sample> sampler;
  private final Set<Map<Flag, String>> tried = new HashSet<>();

  /** By what they read, so that two commands with one result are shown once. */
  private final Map<Object, String> commands = new LinkedHashMap<>();

  private Trials(InputFile input, Function<InputFile, Sample> sampler) {
    this.input = input;
    this.sampler = sampler;
  }

  /** Does some reading, and adds to any fault the commands that avoid it. */
  static <T> T advise(InputFile input, Function<InputFile, Sample> sampler, Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw new InputException(e.line(), new Note(explain(e.note(), input, sampler), List.of()));
    } catch (OutOfMemoryError e) {
      throw InputException.outOfMemory(input.name());
    }
  }

  /** Returns the note's text and then its remedies, each as a command and what that gives. */
  static String explain(Note note, InputFile input, Function<InputFile, Sample> sampler) {
    Trials trials = new Trials(input, sampler);
    // Breadth first, so that every remedy has its turn before any gets a second flag.
    Deque<Map<Flag, String>> queue = new ArrayDeque<>(note.remedies());
    while (!queue.isEmpty()
        && trials.commands.size() < MAX_SHOWN
        && trials.tried.size() < MAX_TRIED) {
      queue.addAll(trials.run(queue.remove()));
    }
    String lead = note.text().endsWith(".") ? " To read it the other way:" : ". Choose a reading:";
    return trials.commands.isEmpty()
        ? note.text()
        : note.text() + lead + String.join("", trials.commands.values());
  }

  /** Tries some flags, and returns what to try next if they meet another fault. */
  private List<Map<Flag, String>> run(Map<Flag, String> remedy) {
    Map<Flag, String> added = new TreeMap<>(remedy);
    added.keySet().removeIf(input::has);
    if (added.isEmpty() || !tried.add(added)) {
      return List.of();
    }
    InputFile trial = input.trial(added);
    String command = "\n  " + input.options().command().apply(added) + "\n    ";
    long lines = Long.MAX_VALUE;
    try {
      Sample sample = sampler.apply(trial);
      String text = sample.complete();
      lines = sample.whole() ? lines : text.lines().count();
      try (EdgeFile file = EdgeSource.trial(trial, text)) {
        String part = sample.whole() ? "" : Messages.format("in the first {line}: ", lines);
        commands.putIfAbsent(
            List.of(file.fingerprint(), file.nodes()),
            command + part + file.counts() + ". " + file.example());
      }
    } catch (InputException e) {
      if (e.note().remedies().isEmpty() && e.line() > Math.max(lines / 2, lines - LAST_LINES)) {
        commands.put(added, command + Messages.format("fits the first {line}.", lines));
      }
      return e.note().remedies().stream()
          .map(next -> ReadOptions.of(added).with(next).flags())
          .toList();
    }
    return List.of();
  }
}
