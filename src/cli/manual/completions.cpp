
#include "cli/commands.h"
#include "cli/manual/manual.h"
#include "profile/profile.h"

namespace cobfree {
namespace {

template <typename Table>
std::string namesIn(const Table& table, std::string_view suffix = "") {
  std::string names;
  for (const auto& entry : table) names += fmt::format("{}{}{}", names.empty() ? "" : " ", entry.name, suffix);
  return names;
}

/// The words that may follow an option, besides file names.
std::string valuesOf(const Option& option) {
  if (option.name == "profile") return namesIn(builtInProfiles());
  if (option.name == "set") return namesIn(profileKeys(), "=");
  return option.name == "to" ? "free fixed dual" : "";
}

std::string operandsOf(const Command& command) {
  if (command.name == "explain") return namesIn(catalogue());
  return command.name == "profile" ? "list show " + namesIn(builtInProfiles()) : "";
}

/// Text that is safe inside single quotes and the brackets of `_arguments`.
std::string zshText(std::string_view text) {
  std::string safe(text);
  std::erase_if(safe, [](char c) { return contains("'[]:`", c); });
  return safe;
}

}  // namespace

std::string bashCompletion() {
  std::string cases;
  for (const Command& command : commands()) {
    std::string options = "--help";
    for (const Option& option : command.options()) {
      options += fmt::format(" --{}", option.name);
      if (option.value.empty()) continue;
      cases += fmt::format("    {}:--{}:*) words='{}' ;;\n", command.name, option.name, valuesOf(option));
    }
    cases += fmt::format("    {0}:*:-*) words='{1}' ;;\n    {0}:*) words='{2}' ;;\n", command.name, options,
                         operandsOf(command));
  }
  return fmt::format(R"sh(_cobfree() {{
  local words='' current=${{COMP_WORDS[COMP_CWORD]}}
  case "${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}}:$current" in
{}  esac
  if ((COMP_CWORD == 1)); then words='{} --help --version'; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
  if [[ ${{COMPREPLY[0]-}} == *= ]]; then compopt -o nospace; fi
}}
complete -o default -F _cobfree cobfree
)sh",
                     cases, namesIn(commands()));
}

std::string zshCompletion() {
  std::string names;
  std::string cases;
  for (const Command& command : commands()) {
    names += fmt::format("    '{}:{}'\n", command.name, zshText(command.summary));
    cases += fmt::format("  {}) _arguments \\\n", command.name);
    for (const Option& option : command.options()) {
      const std::string values = valuesOf(option);
      const std::string action = values.empty()         ? "_files"
                                 : option.name == "set" ? fmt::format("{{compadd -S \"\" {}}}", values)
                                                        : fmt::format("{{compadd {}; _files}}", values);
      cases += fmt::format("    '{}--{}[{}]{}' \\\n", option.repeats ? "*" : "", option.name, zshText(option.help),
                           option.value.empty() ? "" : fmt::format(":{}:{}", option.value, action));
    }
    const std::string operands = operandsOf(command);
    cases += fmt::format("    '*:operand:{}' ;;\n", operands.empty() ? "_files" : '(' + operands + ')');
  }
  return fmt::format(
      "#compdef cobfree\nif ((CURRENT == 2)); then\n  local -a subcommands=(\n{}  )\n  _describe command subcommands\n "
      " return\nfi\n"
      "shift words\n((CURRENT--))\ncase $words[1] in\n{}esac\n",
      names, cases);
}

}  // namespace cobfree
