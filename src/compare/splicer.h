#pragma once

#include <map>
#include <memory>

#include "compare/version_text.h"
#include "member/rewrite/card_writers.h"

namespace cobfree {

/// What the new and changed lines of an upload get.
struct Stamp {
  std::string id;    ///< May be empty.
  std::string date;  ///< YYMMDD, for the prefix of IBM i.
  AmendmentId::Field field = AmendmentId::Field::Right;
  bool dual = false;         ///< The member is also copied from free form, so its cards must be right as that too.
  bool isReadWider = false;  ///< A caller would take an ID in columns 73-80 for code.
  std::vector<std::size_t> indents = {};  ///< For each line of the tree, the one that it has among the host's, or npos.
};

/// Puts a text together that is stored as `frame` is: of its rows, which keep their bytes, and of rows of another side.
/// At each seam it writes the directives that give the next row its format.
class Splicer {
 public:
  /// Errors go to `diagnostics`. With a `stamp` the text is for the host, so each new line must fit its cards.
  Splicer(const Side& frame, const Side& other, const Neighbours& neighbours, Diagnostics& diagnostics,
          const Stamp* stamp = nullptr);

  void keep(Span rows);
  /// Adds `rows` of the other side, which stand for `replaced` of the frame.
  void take(Span rows, Span replaced);
  /// Adds a line that is in the format of `row` of `side`.
  void addLine(std::string text, const Side& side, std::size_t row);
  /// Adds `rows` of the other side as cards, whatever the format around them.
  void addIsland(Span rows);
  /// A conflict: `write` is called for each of the two sides, which get these labels.
  void addConflict(const std::array<std::string, 2>& labels, std::size_t markerSize,
                   const std::function<void(std::size_t side)>& write);
  /// Null after an error.
  std::optional<Bytes> finish() &&;

 private:
  struct State {
    ReferenceFormat format;
    bool conditional = false;

    bool operator==(const State&) const = default;
  };
  /// A line that was stored, or one that is still to be made.
  struct Entry {
    std::string_view stored;
    std::size_t line = kNone;  ///< In the frame, if it is one of its own.
    std::size_t made = kNone;
  };
  struct Made {
    std::string text;
    bool isCard = false;  ///< It may get a number.
    bool isMarker = false;
    std::string prefix = {};
    std::size_t origin = kNone;  ///< The line of the other side that it is made of.
    ReferenceFormat format = {};
  };
  struct Cards;

  static State stateOf(const Side& side, std::size_t row);
  void enter(State wanted, const Side& side, std::size_t line);
  /// Line `index` of the other side without its number, if that lies so far outside the frame's numbering that it
  /// would pass for an ID there; else null.
  std::optional<std::string> withoutStrayNumber(std::size_t index);
  void copy(const Side& side, Span lines);
  void copyRows(const Side& side, Span rows);
  void layOut(Span rows, Span replaced);
  void addCard(std::string_view card, const Layout& layout, std::size_t origin);
  void add(Made made);
  void number(std::size_t first, std::size_t end);
  [[nodiscard]] std::size_t columnsIn(std::string_view text) const;
  std::string whyNotStamped(Made& made) const;
  std::optional<Bytes> store(Made& made);

  const Side& frame_;
  const Side& other_;
  const Neighbours& neighbours_;
  Diagnostics& diagnostics_;
  const Stamp* stamp_;
  bool sameLayout_;  ///< A line of the other side means the same in the frame, if it has the same format.
  bool sameBytes_;   ///< And it can be copied as it is stored.
  std::uint64_t ispfLevel_;
  std::size_t commonLength_;
  State state_;
  std::size_t nextLine_ = 0;                                    ///< Of the frame, after the last that was kept.
  std::array<std::optional<std::uint64_t>, 2> highestNumbers_;  ///< Of the frame, on the left and on the right.
  std::vector<Entry> entries_;
  std::vector<Made> made_;
  std::map<Form, std::shared_ptr<Cards>> cards_;
};

}  // namespace cobfree
