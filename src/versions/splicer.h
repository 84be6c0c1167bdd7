#pragma once

#include <map>
#include <memory>

#include "rewrite/fixed_writer.h"
#include "versions/side.h"

namespace cobfree {

/// Puts a text together that is stored as `frame` is: of its rows, which keep their bytes, and of rows of another side.
/// At each seam it writes the directives that give the next row its format.
class Splicer {
 public:
  /// Errors go to `diagnostics`.
  Splicer(const Side& frame, const Side& other, Neighbours& neighbours, Diagnostics& diagnostics);

  void keep(Span rows);
  /// Adds `rows` of the other side, which stand for `replaced` of the frame.
  void take(Span rows, Span replaced);
  /// A conflict: `write` is called for each of the two sides, which get these labels.
  void addConflict(const std::array<std::string, 2>& labels, const std::function<void(std::size_t side)>& write);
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
  };
  struct Cards;

  static State stateOf(const Side& side, std::size_t row);
  void enter(State wanted, const Side& side, std::size_t line);
  void copy(const Side& side, Span lines);
  void copyRows(const Side& side, Span rows);
  void layOut(Span rows, Span replaced);
  void addCard(std::string_view card, const Layout& layout);
  void add(Made made);
  void number(std::size_t first, std::size_t end);

  const Side& frame_;
  const Side& other_;
  Neighbours& neighbours_;
  Diagnostics& diagnostics_;
  bool sameLayout_;  ///< A line of the other side means the same in the frame, if it has the same format.
  bool sameBytes_;   ///< And it can be copied as it is stored.
  State state_;
  std::size_t nextLine_ = 0;  ///< Of the frame, after the last that was kept.
  std::vector<Entry> entries_;
  std::vector<Made> made_;
  std::map<Form, std::shared_ptr<Cards>> cards_;
};

}  // namespace cobfree
