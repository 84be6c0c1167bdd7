
#include "compare/merge_steps.h"

namespace cobfree {
namespace {

/// A block before it is known which of its names tells it from the others.
struct Header {
  std::uint64_t name = 0;
  std::uint64_t qualified = 0;  ///< With the names of what it lies in.
  std::uint32_t row = 0;
};

/// Empty if `node` opens no block.
std::string nameOfBlock(const Source& source, const Node& node) {
  const std::span<const Token> tokens = source.tokens().subspan(node.tokens.begin, node.tokens.size());
  const auto word = [&](std::size_t at) { return at < tokens.size() ? upperCase(source.textOf(tokens[at])) : ""; };
  switch (node.kind) {
    case NodeKind::Unit: {
      const std::vector<Unit>& units = source.outline().units;
      const auto unit = std::ranges::lower_bound(units, tokens[0].line(), {}, &Unit::line);
      return "UNIT " + (unit == units.end() ? "" : upperCase(unit->name));
    }
    case NodeKind::Division:
    case NodeKind::Section:
    case NodeKind::Paragraph:
      return node.certain ? word(0) + ' ' + (node.kind == NodeKind::Paragraph ? "" : word(1)) : "";
    case NodeKind::Entry:
      return node.level <= 1 || node.level == 77 ? fmt::format("{} {}", node.level, word(1)) : "";
    case NodeKind::Terminator:
      return tokens[0].is("END"_word) ? "END " + word(2) : "";
    default:
      return {};
  }
}

std::vector<Header> headersOf(const Version& version) {
  const Source& source = version.source();
  std::vector<Header> headers;
  const std::vector<Node>& nodes = source.structure().nodes;
  std::vector<std::uint64_t> qualified(nodes.size());
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const Node& node = nodes[index];
    const std::string name = node.tokens.empty() ? "" : nameOfBlock(source, node);
    if (name.empty()) continue;
    qualified[index] = digestOf(name, node.parent == kNoNode ? 1 : qualified[node.parent]).low;
    const Token& first = source.tokens()[node.tokens.begin];
    const auto row =
        std::ranges::lower_bound(version.rows(), first.line(), {}, [](const Row& one) { return one.lines.begin; });
    const auto number = static_cast<std::uint32_t>(row - version.rows().begin());
    if (first.opensLine() && row != version.rows().end() && row->lines.begin == first.line() &&
        (headers.empty() || headers.back().row < number))
      headers.push_back({digestOf(name).low, qualified[index], number});
  }
  return headers;
}

using Places = std::unordered_map<std::uint64_t, std::size_t>;

Places placesOf(const Blocks& blocks) {
  Places places;
  for (std::size_t at = 0; at < blocks.all.size(); ++at) places.emplace(blocks.all[at].name, at);
  return places;
}

/// The row at which block `at` begins, or the last ends.
std::size_t startOfBlock(const Blocks& blocks, std::size_t at) {
  return at < blocks.all.size() ? blocks.all[at].first : blocks.version->size();
}

/// The order in which a side has the blocks of the base.
struct BlockOrder {
  /// The fewest blocks that change places only among themselves.
  struct Window {
    Span base;  ///< Blocks of each.
    Span own;
    std::vector<std::uint64_t> names;  ///< Those of both, as the side has them.
  };

  BlockOrder(const Blocks& base, const Blocks& side) {
    const Places places = placesOf(base);
    std::vector<std::size_t> sorted;
    for (std::size_t at = 0; at < side.all.size(); ++at) {
      if (const auto found = places.find(side.all[at].name); found != places.end()) {
        common.push_back({found->second, at, 1});
        sorted.push_back(found->second);
      }
    }
    std::ranges::sort(sorted);
    for (std::size_t at = 0, first = 0, highest = 0; at < common.size(); ++at) {
      const auto rank = std::ranges::lower_bound(sorted, common[at].from) - sorted.begin();
      shifts.emplace(side.all[common[at].to].name, static_cast<std::ptrdiff_t>(at) - rank);
      highest = std::max(highest, common[at].from);
      if (highest != sorted[at]) continue;
      if (at > first) {
        Window& window =
            windows.emplace_back(Window{{sorted[first], highest + 1}, {common[first].to, common[at].to + 1}, {}});
        for (; first <= at; ++first) window.names.push_back(side.all[common[first].to].name);
      }
      first = at + 1;
    }
  }

  std::vector<Match> common;
  std::unordered_map<std::uint64_t, std::ptrdiff_t> shifts;  ///< How many of those each has passed.
  std::vector<Window> windows;
};

/// The blocks of `window` that were moved past the others. Of two that changed places, that is either.
std::vector<std::uint64_t> movedIn(const Blocks& base, const BlockOrder::Window& window) {
  std::vector<std::uint64_t> before;
  for (std::size_t at = window.base.begin; at < window.base.end; ++at) before.push_back(base.all[at].name);
  std::vector<std::uint64_t> after = window.names;
  std::unordered_map<std::uint64_t, int> stays;
  for (int pass = 0; pass < 2; ++pass) {
    for (const Match& match : uniqueMatches(before, after)) {
      for (std::size_t at = 0; at < match.size; ++at) ++stays[after[match.to + at]];
    }
    std::ranges::reverse(before);
    std::ranges::reverse(after);
  }
  std::erase_if(after, [&](std::uint64_t name) { return stays[name] == 2; });
  return after;
}

/// The blocks of the base beside which `other` has added one, and whose neighbour there `mover` has taken away.
std::vector<std::size_t> blocksAtCuts(const Blocks& other, const BlockOrder& others, const BlockOrder& mover) {
  std::vector<std::size_t> blocks;
  const auto shiftOf = [&](std::size_t at) {
    const auto found =
        at < others.common.size() ? mover.shifts.find(other.all[others.common[at].to].name) : mover.shifts.end();
    return found == mover.shifts.end() ? 0 : found->second;
  };
  for (std::size_t at = 0; at <= others.common.size(); ++at) {
    const std::size_t begin = at == 0 ? 0 : others.common[at - 1].to + 1;
    const std::size_t end = at < others.common.size() ? others.common[at].to : other.all.size();
    if (begin == end || shiftOf(at - 1) == shiftOf(at)) continue;
    if (at > 0) blocks.push_back(others.common[at - 1].from);
    if (at < others.common.size()) blocks.push_back(others.common[at].from);
  }
  std::ranges::sort(blocks);
  return blocks;
}

/// Appends the rows of `blocks` up to the end of `window`, with those of the window in its order. A block that the
/// window does not name stays behind the one before it. `done` is the row that they have come to.
void addInOrder(const Blocks& blocks, const Places& places, const BlockOrder::Window& window, std::vector<Span>& rows,
                std::size_t& done) {
  std::vector<std::size_t> wanted;
  for (const std::uint64_t name : window.names) {
    if (const auto found = places.find(name); found != places.end()) wanted.push_back(found->second);
  }
  if (std::ranges::is_sorted(wanted)) return;
  std::vector<std::size_t> present = wanted;
  std::ranges::sort(present);
  rows.emplace_back(done, startOfBlock(blocks, present.front()));
  for (const std::size_t at : wanted) {
    const auto next = std::ranges::upper_bound(present, at);
    rows.emplace_back(startOfBlock(blocks, at), startOfBlock(blocks, next == present.end() ? at + 1 : *next));
  }
  done = startOfBlock(blocks, present.back() + 1);
}

}  // namespace

std::array<Blocks, 3> blocksOf(const std::array<const Version*, 3>& versions) {
  std::array<std::vector<Header>, 3> headers;
  std::unordered_map<std::uint64_t, std::array<unsigned, 3>> counts;
  for (std::size_t side = 0; side < versions.size(); ++side) {
    headers.at(side) = headersOf(*versions.at(side));
    for (const Header& header : headers.at(side)) {
      for (const std::uint64_t name : {header.name, header.qualified}) ++counts[name].at(side);
    }
  }
  const auto isUnique = [&](std::uint64_t name) { return std::ranges::max(counts[name]) == 1; };
  std::array<Blocks, 3> blocks;
  for (std::size_t side = 0; side < versions.size(); ++side) {
    blocks.at(side).version = versions.at(side);
    for (const Header& header : headers.at(side)) {
      NamedBlock block{isUnique(header.name) ? header.name : header.qualified, header.row, header.row};
      while (block.first > 0 && !versions.at(side)->rows()[block.first - 1].isCode) --block.first;
      if (isUnique(block.name)) blocks.at(side).all.push_back(block);
    }
  }
  return blocks;
}

std::array<std::vector<Span>, 2> followMoves(const Blocks& base, const Blocks& mover, const Blocks& other) {
  const BlockOrder moves(base, mover);
  if (moves.windows.empty()) return {};
  const BlockOrder others(base, other);
  const std::vector<std::size_t> atCuts = blocksAtCuts(other, others, moves);
  const std::array followers{&base, &other};
  const std::array places{placesOf(base), placesOf(other)};
  const auto conflicts = [&](const BlockOrder::Window& window) {
    const auto rival = std::ranges::upper_bound(others.windows, window.base.begin, {},
                                                [](const BlockOrder::Window& one) { return one.base.end; });
    if (rival != others.windows.end() && rival->base.begin < window.base.end) return rival->names != window.names;
    const auto cut = std::ranges::lower_bound(atCuts, window.base.begin);
    return (cut != atCuts.end() && *cut < window.base.end) ||
           !std::ranges::all_of(movedIn(base, window), [&](std::uint64_t name) { return places[1].contains(name); });
  };
  std::array<std::vector<Span>, 2> rows;
  std::array<std::size_t, 2> done{};
  for (const BlockOrder::Window& window : moves.windows) {
    if (conflicts(window)) continue;
    for (const std::size_t at : {0U, 1U})
      addInOrder(*followers.at(at), places.at(at), window, rows.at(at), done.at(at));
  }
  for (const std::size_t at : {0U, 1U}) {
    if (!rows.at(at).empty()) rows.at(at).emplace_back(done.at(at), followers.at(at)->version->size());
  }
  return rows;
}

std::vector<Stretch> alignByBlocks(const Blocks& from, const Blocks& to) {
  const BlockOrder order(from, to);
  std::vector<Stretch> given;
  auto window = order.windows.begin();
  for (const Match& match : order.common) {
    if (window == order.windows.end() || match.to < window->own.begin) {
      const std::size_t here = from.all[match.from].header;
      const std::size_t there = to.all[match.to].header;
      given.push_back({{here, here}, {there, there}});
    } else if (match.to + 1 == window->own.end) {
      given.push_back({{startOfBlock(from, window->base.begin), startOfBlock(from, window->base.end)},
                       {startOfBlock(to, window->own.begin), startOfBlock(to, window->own.end)},
                       Stretch::Kind::Moved});
      ++window;
    }
  }
  return align(*from.version, *to.version, given);
}

}  // namespace cobfree
