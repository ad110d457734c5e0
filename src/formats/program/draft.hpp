// What the MPS and the LP format both describe, and how that becomes a model.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/name_table.hpp"
#include "formats/program/conditions.hpp"
#include "model/poller.hpp"

namespace subdef::formats::program {

/// Every view here is a piece of the source text, which is how errors know their place.
using Word = std::string_view;

struct Column {
  Word name;
  std::optional<Number> lower = {}, upper = {};  ///< 0 and infinity unless given
  bool is_integer = false, is_binary = false;
  bool is_semicontinuous = false;  ///< it may also be 0
};

struct Term {
  static constexpr int kLinear = -1;

  ExprId coefficient;
  int column, second_column = kLinear;
};

/// Ties a row to a value of a binary column.
struct Indicator {
  enum class Tie { implies_row, follows_from_row, both };
  Word place;
  int column;
  bool value;
  Tie tie = Tie::implies_row;
};

struct Row {
  Word place;
  bool is_named = true;  ///< by its place
  std::vector<Term> terms = {};
  std::optional<ExprId> constant = {};
  std::optional<Number> lower = {}, upper = {};
  std::optional<Indicator> indicator = {};
};

/// A special ordered set: at most `order` members are nonzero, and those are neighbours by weight.
struct OrderedSet {
  struct Member {
    Word place;
    int column;
    ExprId weight;
  };
  Word place;
  int order;
  bool is_named = true;
  std::vector<Member> members = {};
};

bool equals_ignoring_case(Word word, std::string_view lower_case);

class Draft {
 public:
  /// The model holds the text as its first source.
  Draft(model::Model& model, const model::Stop& stop) : model_(model), poller_(&stop) {}

  std::string_view text() const { return model_.sources.text(0); }
  model::Dag& dag() { return model_.dag; }
  void count_step() { poller_.count(); }
  [[noreturn]] void fail(Word place, std::string message) const;
  /// Says which reading was taken, only the first time for each `topic`.
  void note(Word place, std::string_view topic, std::string message);

  /// A decimal, exactly; nothing if the word is none.
  std::optional<ExprId> try_number(Word word);
  ExprId number(Word word);
  /// A bound or a right side, which may be infinite.
  Number limit(Word word);
  int sign_of(ExprId constant) const;
  ExprId add(ExprId a, ExprId b);
  ExprId halved(ExprId constant);

  std::optional<int> find_column(Word name) const;
  /// Makes it if it is new.
  int column(Word name);
  int known_column(Word name) const;

  /// Fills the model.
  void finish();

  std::vector<Column> columns;
  std::vector<Row> rows;
  std::vector<OrderedSet> sets;
  std::optional<Row> objective;
  bool maximize = false;

 private:
  model::Position position_of(Word place) const {
    return {0, static_cast<std::uint32_t>(place.data() - text().data())};
  }
  model::Origin origin_of(Word place, bool is_named);
  void declare(const Column& column);
  void declare_integer(const Column& column, Number lower, Number upper);
  void require_semicontinuous(int index);
  ExprId sum_of(const Row& row);
  void require(const Row& row);
  void require(OrderedSet& set);

  model::Model& model_;
  model::Poller poller_;
  NameTable<int> column_numbers_;
  std::vector<std::pair<Word, ExprId>> recent_numbers_;  ///< by hash
  std::vector<std::string_view> noted_;
};

}  // namespace subdef::formats::program
