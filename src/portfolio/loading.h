#pragma once

#include <functional>

#include "base/system/disk.h"
#include "member/member.h"

namespace cobfree {

/// With `startOnly`, any file of some size counts as too large. Throws std::system_error.
Content load(const Member& member, bool startOnly = false);

/// The members of a run, by their numbers.
struct MemberSizes {
  MemberSizes(std::size_t members, std::function<std::size_t(std::size_t)> bytesOf)
      : count(members), of(std::move(bytesOf)) {}
  explicit MemberSizes(const std::vector<Member>& members)
      : MemberSizes(members.size(), [&members](std::size_t index) { return members[index].size; }) {}

  std::size_t count;
  std::function<std::size_t(std::size_t)> of;  ///< The bytes that the work on one loads.
};

/// What is left to do for a member, one member at a time.
using InOrder = std::function<void()>;
using MemberWork = std::function<InOrder(std::size_t)>;
enum class Order : std::uint8_t {
  Any,      ///< The work leaves nothing to do.
  Members,  ///< What it leaves is done in the same order for any number of threads.
};

/// The one way to run over members: in parallel, and within one bound on memory. If memory runs out all the same, the
/// member is tried again alone, and then given to `withoutMemory`, if there is one.
void forEachMember(const MemberSizes& members, const MemberWork& work, Order order = Order::Any,
                   const MemberWork& withoutMemory = {});

}  // namespace cobfree
