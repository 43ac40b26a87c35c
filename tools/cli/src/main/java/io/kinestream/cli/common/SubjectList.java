package io.kinestream.cli.common;

import java.io.File;
import java.util.Map;
import java.util.Stack;
import java.util.StringJoiner;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Lets spaces divide subjects, by joining the words after the option without taking DATA. */
final class SubjectList implements IParameterPreprocessor {
  @Override
  @SuppressWarnings("JdkObsolete") // picocli hands over a Stack.
  public boolean preprocess(
      Stack<String> args, CommandSpec command, ArgSpec option, Map<String, Object> info) {
    if (args.isEmpty() || args.peek().startsWith("-")) {
      return false;
    }
    boolean dataToCome =
        command.positionalParameters().stream().anyMatch(data -> data.stringValues().isEmpty());
    StringJoiner subjects = new StringJoiner(",").add(args.pop());
    while (!args.isEmpty()
        && !args.peek().startsWith("-")
        && !(dataToCome && looksLikeData(args.peek()))) {
      subjects.add(args.pop());
    }
    args.push(subjects.toString().replaceAll(",+", ","));
    return false;
  }

  private static boolean looksLikeData(String word) {
    return word.matches(".*([/\\\\]|\\.[a-zA-Z]{2,3}$).*") || new File(word).exists();
  }
}
