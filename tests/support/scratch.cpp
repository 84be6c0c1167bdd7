#include "support/scratch.h"

#include <filesystem>
#include <fstream>

namespace cobfree::test {

void Scratch::put(std::string_view folder, const Tree& tree) const {
  const std::filesystem::path root = *this / folder;
  std::filesystem::remove_all(root);
  std::filesystem::create_directories(root);
  for (const auto& [path, content] : tree) {
    std::filesystem::create_directories((root / path).parent_path());
    std::ofstream(root / path, std::ios::binary) << content;
  }
}

Tree Scratch::get(std::string_view folder) const {
  const std::filesystem::path root = *this / folder;
  Tree tree;
  if (!std::filesystem::exists(root)) return tree;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
    const std::string path = entry.path().lexically_relative(root);
    if (entry.is_regular_file() && !path.starts_with(".cobfree/")) tree[path] = readSmallFile(entry.path()).value();
  }
  return tree;
}

RunOutcome runOn(const std::string& source, const std::string& output, Disk& disk, const Sets& settings) {
  Profile profile(std::string(kDefaultProfile), settings, {});
  Portfolio portfolio =
      walk({.sources = {source}, .inPlace = output.empty(), .fingerprints = !output.empty()}, profile);
  const ConversionOptions options;
  std::optional<OutputTree> tree;
  const auto destination = output.empty()
                               ? inPlace(portfolio, options.direction, true, disk)
                               : std::make_unique<Mirror>(tree.emplace(output, disk, OutputTree::Use::Outputs),
                                                          MirrorOptions{.prune = true}, portfolio, options);
  const BatchResult result = runBatch(portfolio, options, *destination);
  RunOutcome run;
  for (std::size_t index = 0; index < result.members.size(); ++index) {
    run.outcomes[portfolio.members[index].path] = result.members[index].outcome;
    run.written += result.members[index].written ? 1 : 0;
    run.failed = run.failed || result.members[index].outcome.diagnostics.failed();
  }
  return run;
}

}  // namespace cobfree::test
