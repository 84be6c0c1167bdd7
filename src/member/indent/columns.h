#pragma once

#include <vector>

#include "member/indent/respacing.h"

namespace cobfree {

/// The words that stand in one column on neighbouring lines, and where they go when their lines move.
class WordColumns {
 public:
  /// All three must outlive it. Lines of `levels` may cease to be movable later.
  WordColumns(const Source& source, const Levels& levels, const LayoutOptions& options);

  /// The spacing of each line that may move. A column stays where it is if all its words still fit, and else goes
  /// right.
  [[nodiscard]] std::vector<LineSpacing> spacings();

  /// `line` does not fit with the last spacings. Gives up a column that was made for it, and returns npos. Else returns
  /// the line that has pushed one of its columns right, or `line` itself.
  std::size_t blame(std::size_t line);

 private:
  static constexpr std::uint32_t kNoIndex = UINT32_MAX;

  /// A word after a blank, the first word of a statement's later line, or the comment of a line.
  struct Cell {
    std::uint32_t line = 0;
    std::uint32_t row = 0;      ///< Among the lines of code.
    std::uint32_t owner = 0;    ///< The line in which its statement or entry begins.
    std::uint32_t record = 0;   ///< From 1; 0 outside of entries.
    std::uint32_t ordinal = 0;  ///< Among the tokens of its line.
    Span gap;                   ///< The blanks before it, in the code; empty for a first word.
    int column = 0;
    bool isSecond = false;  ///< It follows a level number or a verb.
    Symbol symbol = Symbol::Name;
    Symbol opener = Symbol::Name;  ///< Of its line.
    std::uint32_t group = kNoIndex;
    std::uint32_t leader = kNoIndex;  ///< For a first word, the cell above that it follows.
    int newColumn = 0;

    [[nodiscard]] bool isWide() const { return gap.size() > 1; }
  };

  struct Group {
    enum class Kind : std::uint8_t {
      None,   ///< It is no column, so its words move with their lines.
      Kept,   ///< People have made it.
      Made,   ///< For the pictures of a record that had none.
      Given,  ///< By `layout.picture_column`.
    };

    std::vector<std::uint32_t> cells;
    int column = 0;
    Kind kind = Kind::None;
    int newColumn = -1;
    std::size_t pusher = 0;
  };

  void addCells();
  void addCellsOf(Cell place, std::span<const Token> tokens);
  void connect();
  [[nodiscard]] static bool areOfOneColumn(const Cell& above, const Cell& below);
  void unite(std::uint32_t above, std::uint32_t below);
  void moveTo(std::uint32_t cell, std::uint32_t group);
  std::uint32_t addGroup(int column, Group::Kind kind);
  [[nodiscard]] bool isInColumn(const Cell& cell) const;
  void alignPictures();
  void joinStrays(std::span<const std::uint32_t> pictures);
  void alignRecord(std::span<const std::uint32_t> pictures);
  [[nodiscard]] int leftmostOf(const Cell& cell, int shift) const;
  void settle(Group& group, const std::vector<int>& shifts) const;

  const Source& source_;
  const Levels& levels_;
  const LayoutOptions& options_;
  std::vector<Cell> cells_;
  std::vector<Group> groups_;
  std::vector<std::uint32_t> order_;  ///< The cells that may move in their lines, from left to right.
};

}  // namespace cobfree
