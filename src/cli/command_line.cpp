#include <boost/program_options.hpp>

#include "base/system/lifetime.h"
#include "base/system/process.h"
#include "cli/commands.h"
#include "member/member.h"
#include "profile/keys.h"

namespace cobfree {
namespace {

namespace po = boost::program_options;

constexpr unsigned kMostJobs = 1024;

std::string generalHelp() {
  std::string text =
      "cobfree converts COBOL from fixed to free reference format, and verifies each member.\n\nUsage: cobfree COMMAND "
      "...\n\n";
  for (const Command& command : commands()) {
    text += fmt::format("  {:<8} {}\n  {:<8}   {}\n", command.name, command.summary, "", command.examples.front());
  }
  return text +
         "\n`cobfree COMMAND --help` lists the options; `cobfree --version` prints the version.\n"
         "Exit status: 0 all is well; 1 a member was refused, differs or is out of date; 2 the run could not be "
         "done.\n";
}

std::string helpOf(const Command& command) {
  std::string text = fmt::format("{}\n\nUsage:\n", command.summary);
  for (const std::string_view usage : command.usages) text += fmt::format("  cobfree {} {}\n", command.name, usage);
  if (!command.options().empty()) text += "\nOptions:\n";
  for (const Option& option : command.options()) text += fmt::format("  {:<27} {}\n", option.synopsis(), option.help);
  text += "\nExamples:\n";
  for (const std::string_view example : command.examples) text += fmt::format("  {}\n", example);
  return text;
}

Arguments parse(const Command& command, const std::vector<std::string>& words) {
  const std::vector<Option> options = command.options();
  po::options_description description;
  description.add_options()("help,h", "");
  std::vector<std::string_view> names{"help"};
  for (const Option& option : command.options()) {
    const std::string name =
        fmt::format("{}{}", option.name, option.letter != 0 ? fmt::format(",{}", option.letter) : "");
    names.push_back(option.name);
    if (option.value.empty()) {
      description.add_options()(name.c_str(), "");
    } else {
      description.add_options()(name.c_str(), po::value<std::string>(), "");
    }
  }
  Arguments arguments;
  try {
    // An abbreviation that works today would stop working when an option is added.
    const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    for (const po::option& parsed : po::command_line_parser(words).options(description).style(style).run().options) {
      const auto option = std::ranges::find(options, parsed.string_key, &Option::name);
      const bool operand = parsed.position_key >= 0;
      std::vector<std::string>& values = operand ? arguments.operands : arguments.options[parsed.string_key];
      for (const std::string& value : parsed.value) {
        // The parser would take the next option for a value that was forgotten.
        if (!operand && parsed.original_tokens.size() > 1 && value.size() > 1 && value[0] == '-' &&
            (isLetter(value[1]) || value[1] == '-'))
          throw RunError(
              fmt::format("--{0} needs a value, and {1} is an option. If it is meant as the value, write --{0}={1}",
                          parsed.string_key, printable(value)));
        if (operand) {
          std::ranges::move(pathsMatching(pathFrom(value)), std::back_inserter(values));
        } else {
          values.push_back(option->takesPath() ? pathFrom(value) : value);
        }
      }
    }
  } catch (const po::unknown_option& error) {
    const std::string name = error.get_option_name();
    const std::string_view bare = from(name, name.find_first_not_of('-'));
    // One letter is near to no name.
    throw RunError(fmt::format("{} has no option {}{}", command.name, printable(name),
                               bare.size() > 1 ? fmt::format("; did you mean --{}?", nearestName(bare, names))
                                               : fmt::format(". See `cobfree {} --help`", command.name)));
  } catch (const po::error& error) {
    throw RunError(fmt::format("{}. See `cobfree {} --help`", printable(error.what()), command.name));
  }
  for (const Option& option : command.options()) {
    const std::vector<std::string> values = arguments.all(option.name);
    if (values.size() > 1 && !option.repeats) throw RunError(fmt::format("--{} is given twice", option.name));
    if (std::ranges::any_of(values, &std::string::empty))
      throw RunError(fmt::format("--{} is given an empty value", option.name));
  }
  return arguments;
}

ExitStatus dispatch(std::vector<std::string> words) {
  if (words.empty()) {
    printMessage(generalHelp());
    return kCannotRun;
  }
  if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
  if (isOneOf(words[0], {"--help", "-h", "help", "--version"})) {
    printResult(words[0] == "--version" ? fmt::format("cobfree {}\n", programVersion()) : generalHelp());
    return kAllWell;
  }
  const auto command = std::ranges::find(commands(), words[0], &Command::name);
  if (command == commands().end()) {
    std::vector<std::string_view> names;
    std::ranges::transform(commands(), std::back_inserter(names), &Command::name);
    throw RunError(
        fmt::format("there is no command '{}'; did you mean {}?", printable(words[0]), nearestName(words[0], names)));
  }
  const Arguments arguments = parse(*command, {words.begin() + 1, words.end()});
  if (arguments.has("help")) {
    printResult(helpOf(*command));
    return kAllWell;
  }
  setJobs(arguments.number("jobs", processorCount(), kMostJobs));
  return command->run(arguments);
}

}  // namespace

ExitStatus runCommandLine(const std::vector<std::string>& words) {
  try {
    return dispatch(words);
  } catch (const ClosedPipe&) {
    endByClosedPipe();
  } catch (const ProfileError& error) {
    printMessage(error.what());
  } catch (const std::bad_alloc&) {
    printMessage("cobfree: error: out of memory. Try a smaller -j\n");
  } catch (const std::exception& error) {
    printMessage(fmt::format("cobfree: error: {}\n", error.what()));
  }
  return kCannotRun;
}

}  // namespace cobfree
