#include "portfolio/host_tree.h"

#include "system/errors.h"
#include "text/characters.h"
#include "versions/likeness.h"

namespace cobfree {

HostTree::HostTree(const std::string& host, const Portfolio& portfolio, Profile& profile)
    : name_(printable(host)), portfolio_(portfolio), tree_({.sources = {host}, .stamps = true}, profile) {
  const std::vector<Member>& models = tree_.portfolio().members;
  const bool any =
      std::ranges::any_of(portfolio.members, [&](const Member& member) { return modelOf(member) != nullptr; });
  if (!any && !portfolio.members.empty()) {
    throw RunError(fmt::format("--like {} has no member with the path of one in the source, such as {}{}", name_,
                               printable(portfolio.members[0].path),
                               models.empty() ? "" : "; it has " + printable(models[0].path)));
  }
  tree_.library().index().usesOf(0);
}

const Member* HostTree::modelOf(const Member& member) const {
  const Portfolio& host = tree_.portfolio();
  if (host.members.size() == 1 && host.members[0].named && portfolio_.ownCount() == 1) return host.members.data();
  const Member* model = host.find(member.path);
  // A file that was named has its own name as its path.
  if (model == nullptr && member.named) {
    const auto endsAlike = [&](const Member& one) { return member.file.ends_with('/' + one.path); };
    const auto found = std::ranges::find_if(host.members, endsAlike);
    model = found == host.members.end() ? nullptr : &*found;
  }
  return model != nullptr && model->hasContent ? model : nullptr;
}

bool HostTree::isInConflict(const Member& member) const {
  return portfolio_.find(member.path + std::string(kConflictSuffix)) != nullptr;
}

Digest HostTree::digestOf(const Member& member) const {
  const Member* model = modelOf(member);
  return model != nullptr && model->stamp && !isInConflict(member) ? model->stamp->digest : Digest();
}

bool HostTree::imitate(std::string_view bytes, const Member& member, Neighbours& neighbours, Conversion& conversion,
                       Diagnostics& diagnostics) {
  const Member* model = modelOf(member);
  if (model == nullptr) {
    diagnostics.add(diagnose(Code::NoNamesake, {}, name_));
    return false;
  }
  if (isInConflict(member)) {
    diagnostics.add(
        diagnose(Code::MergeConflict, {}, "it has an open conflict, so sending it back would undo the host's change"));
    return true;
  }
  try {
    ReadTree::Loaded host(tree_, *model);
    if (host.text.source() == nullptr) {
      const Diagnostic* error = host.text.intake().diagnostics.first(Severity::Error);
      diagnostics.add(diagnose(
          Code::CannotExpress, {},
          fmt::format(
              "{} cannot be read{}", model->shownName(),
              error == nullptr ? " as COBOL" : fmt::format(" in line {}: {}", error->location.line, error->message))));
      return true;
    }
    VersionText tree(bytes, member, neighbours, std::move(conversion.intake));
    writeLike(tree, host.text, host.content.bytes, neighbours, conversion, diagnostics);
    conversion.intake = std::move(tree).release();
  } catch (const std::system_error& error) {
    diagnostics.add(diagnose(Code::Unreadable, {}, fmt::format("{}: {}", model->shownName(), error.code().message())));
  }
  return true;
}

}  // namespace cobfree
