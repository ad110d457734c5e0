// The files in `journals/` were written by releases, and were cut off in mid-search. They are never written again: a
// change that fails here needs a migration.
#include <gtest/gtest.h>

#include <fstream>
#include <iterator>

#include "answers.hpp"
#include "parallel/journal.hpp"

namespace subdef::testing {
namespace {

constexpr const char* kStored = "tests/parallel/journals/1/";

/// A journal's file in its three parts.
struct JournalFile {
  explicit JournalFile(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    std::getline(file, title);
    records.assign(std::istreambuf_iterator<char>(file), {});
    std::size_t length = 0;
    for (int byte = 7; byte >= 0; --byte) length = length << 8 | static_cast<unsigned char>(records[byte]);
    heading = parallel::decode_report(records.substr(16, length));
    records.erase(0, 16 + length);
  }
  void write(const std::string& path) const {
    std::ofstream(path, std::ios::binary) << title << '\n' << parallel::sealed(encode(heading)) << records;
  }

  std::string title, records;
  parallel::Report heading;
};

Model built_in_code(int total = 17) {
  Model model;
  std::vector<Expr> xs;
  for (const char* name : {"a", "b", "c", "d", "e"}) xs.push_back(model.integer(name, 0, 7));
  const Expr odd = model.boolean("odd");
  model.require(all_different(xs) && sum(xs) == total);
  model.require(odd == (mod(xs[0] - xs[1] * element(xs, 2), 2) != 0) || max(xs) < 7);
  model.set("e", "1..6");
  return model;
}

class StoredJournal : public ::testing::Test {
 protected:
  Options resuming(const Model& model) const {
    Options options = on(2, !model.has_objective());
    options.checkpoint = path_;
    return options;
  }

  /// It is given another structure, as if this release built the model differently.
  void expect_to_resume(const std::string& name, const Model& model) const {
    SCOPED_TRACE(name);
    JournalFile journal(kStored + name + ".journal");
    ++journal.heading.findings[0][0];
    journal.write(path_);
    Result result = model.solve(resuming(model));
    const Result expected = model.solve(on(1, !model.has_objective()));
    EXPECT_TRUE(result.complete);
    EXPECT_EQ(result.status, expected.status);
    EXPECT_EQ(JournalFile(path_).records.substr(0, journal.records.size()), journal.records);
    const JournalFile resumed(path_);
    EXPECT_EQ(resumed.title, resumed.records == journal.records ? journal.title : "subdef journal 2");
    if (model.has_objective()) {
      EXPECT_NEAR(result.objective->upper, expected.objective->upper, 1e-5);
      return;
    }
    EXPECT_GT(result.statistics["resumed_subproblems"], 0);
    EXPECT_LT(result.statistics["resumed_subproblems"], result.statistics["subproblems"]);
    ASSERT_EQ(result.solutions.size(), expected.solutions.size());
    if (expected.solutions[0].proof == Proof::exact) {
      EXPECT_EQ(texts_of(result), texts_of(expected));
    }
  }

  TemporaryFolder folder_;
  const std::string path_ = folder_.path + "/journal";
};

TEST_F(StoredJournal, OfTheFirstFormatResumes) {
  LoadOptions load;
  load.parameters["n"] = "6";
  expect_to_resume("listing", Model::load(kStored + std::string("listing.sd"), load));
  for (const std::string file : {"flat.fzn", "race.sd", "roots.sd", "optimum.bch"}) {
    expect_to_resume(file.substr(0, file.find('.')), Model::load(kStored + file));
  }
  expect_to_resume("built", built_in_code());
}

TEST_F(StoredJournal, IsRefusedForOtherWordsOrOtherVariables) {
  JournalFile journal(kStored + std::string("built.journal"));
  journal.write(path_);
  const Model other = built_in_code(18), same = built_in_code();
  EXPECT_THROW(other.solve(resuming(other)), InputError);
  ++journal.heading.findings[0][0];
  std::swap(journal.heading.findings[1][1], journal.heading.findings[1][2]);
  journal.write(path_);
  EXPECT_THROW(same.solve(resuming(same)), InputError);
}

// The kernel sees y, z and b as views of x in the first, and as variables of their own in the second.
TEST_F(StoredJournal, ResumesWhereTheModelIsLoweredOtherwise) {
  const std::string common =
      "var y, z: int in -99..99; var b: bool; var x: int in -9..9; var q: array[1..4] of int in 0..5; "
      "all_different(q); q[1] + x != q[2];";
  const Model views = Model::parse(common + "y = 5 - 3 * x; z = x + 7; b = (x >= 2);");
  const Model apart = Model::parse(common + "abs(y + 3 * x - 5) <= 0; abs(z - x - 7) <= 0; b -> x >= 2; b or x < 2;");
  const std::vector<std::string> expected = texts_of(views.solve(on(1, true)));
  for (const auto& [first, second] : {std::pair(&views, &apart), std::pair(&apart, &views)}) {
    Options few = resuming(views);
    few.max_solutions = 1500;
    std::filesystem::remove(path_);
    first->solve(few);
    const std::string records = JournalFile(path_).records;
    std::filesystem::remove(path_);
    second->solve(few);
    JournalFile spliced(path_);
    spliced.records = records;
    spliced.write(path_);
    EXPECT_EQ(texts_of(second->solve(resuming(views))), expected);
  }
}

}  // namespace
}  // namespace subdef::testing
