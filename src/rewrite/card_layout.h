#pragma once

#include <vector>

#include "rewrite/card.h"
#include "rewrite/concatenation.h"
#include "rewrite/indents.h"
#include "rewrite/line_breaker.h"
#include "rewrite/output.h"

namespace cobfree {

/// One member that is being rewritten.
struct Rewriting {
  const Source& source;
  const Settings& settings;
  Neighbours& neighbours;
  Output& output;
  Diagnostics& diagnostics;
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
