#pragma once

#include <optional>
#include <string>
#include <vector>

#include "member/rewrite/line_breaker.h"
#include "member/rewrite/output.h"

namespace cobfree {

/// Where the lines of a member start on cards.
class Indents {
 public:
  /// Each line keeps its indentation, as in an island.
  explicit Indents(const Source& source) : source_(&source) {}
  /// Headers go to area A and statements to area B, and what all free-form lines have in common goes. A line starts
  /// from the indentation that is `given` for it, unless that is npos.
  static Indents byAreas(const Source& source, std::span<const std::size_t> given = {});

  /// Where a free-form statement must move into area B, all of its paragraph moves as far, so that the nesting still
  /// shows.
  void keepSteps();

  [[nodiscard]] std::size_t ofCode(std::size_t index) const;
  [[nodiscard]] std::size_t ofComment(const Line& line) const;
  /// Whether line `index` is a card on which a statement starts in area A.
  [[nodiscard]] bool hasStatementInAreaA(std::size_t index) const;

 private:
  /// The areas are asked of the structure, so a member that is all on cards may never need it.
  [[nodiscard]] Area areaAt(std::size_t index) const;

  const Source* source_;
  bool byAreas_ = false;
  mutable std::vector<Area> areas_;
  std::vector<std::uint8_t> shifts_;
  std::span<const std::size_t> given_;
  std::size_t common_ = 0;
};

/// Columns 7 to 72 of a fixed-form line.
struct Card {
  char indicator = ' ';
  std::string text = {};
  bool fromColumn1 = false;  ///< The text takes the sequence and indicator areas too.
  bool openLiteral = false;
  bool suspendsLiteral = false;                          ///< It ends in a piece of a literal and `&`.
  bool takesComment = true;                              ///< Free form reads it the same with a comment after it.
  std::optional<std::string> pastMargin = std::nullopt;  ///< The comment that dual form puts there.
};

/// Counts the columns of a card's text as the compiler of the result will.
class CardRuler {
 public:
  CardRuler(unsigned margin, const Text& text, const Settings& settings);

  [[nodiscard]] std::size_t width() const { return width_; }
  /// While this is on, bytes count in place of the columns of the result.
  void countBytes(bool on) { columns_ = on ? Columns::Bytes : ownColumns_; }
  /// Whether `text` fits area B.
  [[nodiscard]] bool fitsCard(std::string_view text) const {
    return text.size() <= 4 * width_ && columns(text) + kAreaAWidth <= width_;
  }
  /// The columns that `text` takes in the result's encoding.
  [[nodiscard]] std::size_t columns(std::string_view text) const;
  [[nodiscard]] std::size_t characters(std::string_view text) const {
    return columnsOf(text, charset_, Columns::Characters);
  }
  /// The bytes of the longest start of `text` that takes no more than `room` columns.
  [[nodiscard]] std::size_t fitting(std::string_view text, std::size_t room) const;

 private:
  std::size_t width_;
  Charset charset_;
  Columns columns_;
  Columns ownColumns_;
  const Encoding* shifted_;  ///< The result's encoding, if it spends shift codes on double-byte characters; else null.
};

/// The card for a listing statement or option card, or for the marked comment that was made of one.
Card hostCardOf(const Line& line, const CardRuler& ruler);

/// One member that is being rewritten.
struct Rewriting {
  const Source& source;
  const Settings& settings;
  const Neighbours& neighbours;
  Output& output;
  Diagnostics& diagnostics;
  std::span<const std::size_t> givenIndents = {};  ///< For `Indents::byAreas`.
};

enum class Purpose : std::uint8_t {
  Member,  ///< Lines go to their areas, and a precompiler may read them.
  Edits,   ///< The same, for a few lines that go among the cards of another text.
  Island,  ///< Lines keep their indentation.
};

/// Lays program text out in columns 8-72, for fixed and dual form alike. Their writers add comments and margins.
class CardLayout : Rewriting {
 public:
  /// With `hyphenless`, no card is a continuation line.
  CardLayout(const Rewriting& rewriting, Purpose purpose, unsigned margin, bool hyphenless);

  [[nodiscard]] const CardRuler& ruler() const { return ruler_; }
  [[nodiscard]] const Indents& indents() const { return indents_; }

  struct Request {
    Span lines;  ///< One logical line, or several whose literals are to be joined.
    std::size_t indent = 0;
    bool debugging = false;
    bool joinsLiterals = false;
    bool partsAtHeaders = false;      ///< Each header and record starts a card of its own, in area A.
    bool startsLiteralApart = false;  ///< A literal that must be continued starts a card of its own.
  };

  /// Sets `cards`: to none, with an error, if there is no way to write the text.
  void layOut(const Request& request, std::vector<Card>& cards);
  Card cardOfDirective(std::size_t index);

  /// Puts the inline comment of `part` after the text of `card`; false if there is no room.
  bool appendComment(Card& card, const Line& part);
  /// Names the rule behind a comment that is more than moved.
  void labelComment(const Line& line);
  void refuse(std::size_t index, std::string_view why);

 private:
  void layOutByRuler(const Request& request, std::vector<Card>& cards);
  [[nodiscard]] bool isPrecompiled() const;
  std::string whyNotInPieces(const JoinedText& code);
  std::string whyNotJoined(const JoinedText& code);
  [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> startsOfCards(const JoinedText& code,
                                                                               const Request& request) const;
  [[nodiscard]] std::vector<Span> chunksFor(const JoinedText& code, bool concatenating) const;
  [[nodiscard]] Card cardOf(std::string_view text, const Piece& piece, bool concatenating, char indicator) const;
  bool addCards(const JoinedText& code, const Request& request, std::vector<Card>& cards) const;
  void addSqlComment(std::string_view comment, char indicator, std::vector<Card>& cards) const;

  Purpose purpose_;
  bool hyphenless_;
  CardRuler ruler_;
  Indents indents_;
  Concatenation concatenation_;
};

}  // namespace cobfree
