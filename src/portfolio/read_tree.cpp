#include "portfolio/read_tree.h"

#include "portfolio/loading.h"

namespace cobfree {

ReadTree::Loaded::Loaded(ReadTree& tree, const Member& member)
    : neighbours(tree.library_, tree.indexOf(member)),
      content(load(member)),
      text(member.excluded || content.tooLarge ? VersionText(content.bytes.view(), member, neighbours, DetectedMember())
                                               : VersionText(content.bytes.view(), member, neighbours,
                                                             tree.library_.index().decisionOn(tree.indexOf(member)))) {}

}  // namespace cobfree
