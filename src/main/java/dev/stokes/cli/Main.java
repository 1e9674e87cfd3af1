package dev.stokes.cli;

import dev.stokes.StokesException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The {@code stokes} command. */
@Command(
    name = "stokes",
    description = "Exterior calculus on Apache Spark.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      VerifyCommand.class,
      IntegrateCommand.class,
      BalanceCommand.class,
      EvalCommand.class,
      MeshCommand.class,
      ShellCommand.class
    },
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:success; the sides agree, or the output balances",
      "1:the sides disagree, or the output leaks",
      "2:bad input",
      "3:inconclusive, or not converged",
      "4:any other failure"
    })
public final class Main {
  /** Set by the launcher when it tries a command without SparkSubmit, which is slow to start. */
  static final String TRIAL_PROPERTY = "stokes.trial";

  /** This much of what a failed run printed goes to the cluster's manager. */
  private static final int TAIL = 2000;

  @Option(
      names = "--help",
      order = 300,
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  /** Whether --result holds the answer. */
  private boolean stored;

  /** Prepares the command before it runs. */
  private final Consumer<BaseCommand> caller;

  Main(Consumer<BaseCommand> caller) {
    this.caller = caller;
  }

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    PrintWriter out = writer(FileDescriptor.out);
    PrintWriter err = writer(FileDescriptor.err);
    Main main = new Main(command -> {});
    StringWriter heldOut = new StringWriter();
    StringWriter heldErr = new StringWriter();
    // Output is held back if the launcher may start afresh, or if the cluster's manager may need
    // it.
    boolean held = Boolean.getBoolean(TRIAL_PROPERTY) || DeployMode.isCluster();
    int status =
        held
            ? main.execute(args, new PrintWriter(heldOut), new PrintWriter(heldErr))
            : Interruption.quietly(() -> main.execute(args, out, err));
    if (status != Exit.NEEDS_SUBMIT) {
      out.append(heldOut.getBuffer()).flush();
      err.append(heldErr.getBuffer()).flush();
    }
    if (out.checkError() && status == Exit.SUCCESS) {
      err.println("error: the results could not be written to standard output");
      status = Exit.FAILURE;
    }
    DeployMode.exit(status, main.stored, tail(heldOut) + tail(heldErr));
  }

  private static String tail(StringWriter text) {
    return text.getBuffer().substring(Math.max(0, text.getBuffer().length() - TAIL));
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8), true);
  }

  /** Runs a command and returns its status. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    return new Main(command -> {}).execute(args, out, err);
  }

  int execute(String[] args, PrintWriter out, PrintWriter err) {
    Output output = new Output(out, err, Arrays.asList(args).contains("--json"), null);
    CommandLine line =
        new CommandLine(this)
            .setOut(out)
            .setErr(err)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setPosixClusteredShortOptionsAllowed(false)
            .setUsageHelpWidth(100)
            .setParameterExceptionHandler((e, given) -> usageError(e, output))
            .setExecutionExceptionHandler(
                (e, command, parsed) ->
                    failure(e, running(command).map(BaseCommand::output).orElse(output)));
    commands(line.getSubcommands().values().stream()).forEach(caller);
    Objects.requireNonNull(line.getSubcommands().get("eval"))
        .getHelpSectionMap()
        .put(
            CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER, help -> EvalCommand.functions());
    // An expression may start with a minus sign.
    line.getSubcommands()
        .values()
        .forEach(
            sub ->
                sub.setUnmatchedOptionsArePositionalParams(
                    sub.getCommand() instanceof EvalCommand));
    int status;
    try {
      // As an option, -h would make the parser reject expressions such as -hodge(dx, 2).
      status =
          line.execute(
              Arrays.stream(args).map(a -> a.equals("-h") ? "--help" : a).toArray(String[]::new));
    } catch (VirtualMachineError | LinkageError e) {
      status = failure(e, running(line).map(BaseCommand::output).orElse(output));
    }
    try {
      stored = status != Exit.NEEDS_SUBMIT && running(line).filter(BaseCommand::finish).isPresent();
      return status;
    } catch (StokesException e) {
      return failure(e, output);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** The command that a line has been parsed into. */
  private static Optional<BaseCommand> running(CommandLine line) {
    return commands(
            Stream.ofNullable(line.getParseResult())
                .flatMap(parsed -> parsed.asCommandLineList().stream()))
        .findFirst();
  }

  private static Stream<BaseCommand> commands(Stream<CommandLine> lines) {
    return lines
        .<Object>map(CommandLine::getCommand)
        .filter(BaseCommand.class::isInstance)
        .map(BaseCommand.class::cast);
  }

  private static int usageError(ParameterException e, Output output) {
    output.error(
        e.getMessage()
            + " (see "
            + e.getCommandLine().getCommandSpec().qualifiedName()
            + " --help)");
    return Exit.BAD_INPUT;
  }

  private static int failure(Throwable thrown, Output output) {
    if (thrown instanceof SparkOptions.NeedsSubmit) {
      return Exit.NEEDS_SUBMIT;
    }
    if (thrown instanceof StokesException) {
      output.error(String.valueOf(thrown.getMessage()));
      return Exit.BAD_INPUT;
    }
    Throwable root = thrown;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (Interruption.hasHappened()) {
      output.error("interrupted");
    } else if (root instanceof OutOfMemoryError) {
      output.error("out of memory; give the driver more with --conf spark.driver.memory=8g");
    } else {
      output.error(root.toString().lines().findFirst().orElse(""));
    }
    if (System.getenv("STOKES_DEBUG") != null) {
      thrown.printStackTrace(output.err());
    }
    return Exit.FAILURE;
  }
}
