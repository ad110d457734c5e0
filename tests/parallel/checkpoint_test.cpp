#include <gtest/gtest.h>

#include <fstream>
#include <iterator>

#include "answers.hpp"
#include "subdef/structure.hpp"

namespace subdef::testing {
namespace {

class Checkpoint : public ::testing::Test {
 protected:
  Options keeping(unsigned threads, bool all = true) const {
    Options options = on(threads, all);
    options.checkpoint = path_;
    return options;
  }
  std::string bytes() const {
    std::ifstream file(path_, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }
  void overwrite(const std::string& bytes) const { std::ofstream(path_, std::ios::binary) << bytes; }

  void expect_refusal(const Model& model, const Options& options, const std::string& reason) const {
    const std::string before = bytes();
    try {
      model.solve(options);
      ADD_FAILURE() << "not refused: " << reason;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(reason), std::string::npos) << error.what();
    }
    EXPECT_EQ(bytes(), before);
  }

  TemporaryFolder folder_;
  const std::string path_ = folder_.path + "/journal";
};

TEST_F(Checkpoint, ResumesAStoppedListing) {
  const Model model = queens(9);
  Options few = keeping(2);
  few.max_solutions = 100;
  EXPECT_FALSE(model.solve(few).complete);
  Result resumed = model.solve(keeping(3));
  EXPECT_TRUE(resumed.complete);
  EXPECT_GT(resumed.statistics["resumed_subproblems"], 0);
  EXPECT_LT(resumed.statistics["resumed_subproblems"], resumed.statistics["subproblems"]);
  EXPECT_EQ(texts_of(resumed), texts_of(model.solve(on(1, true))));

  Result again = model.solve(keeping(1));
  EXPECT_EQ(again.statistics["resumed_subproblems"], again.statistics["subproblems"]);
  EXPECT_EQ(texts_of(again), texts_of(resumed));
}

TEST_F(Checkpoint, ResumesFromWhereverItWasTornOrDamaged) {
  const std::string waves =
      "var x: real in [-9, 9]; var y: real in [-9, 9]; minimize sin(3 * x + y) * cos(x * y) + x / 50;";
  for (const Model& model : {queens(8), Model::parse(kLattice), Model::parse(ruler(7)), Model::parse(waves)}) {
    overwrite("");
    const Result expected = model.solve(on(1, true));
    model.solve(keeping(2));
    const std::string whole = bytes();
    std::vector<std::string> journals{whole, whole.substr(0, 5), whole.substr(0, 20), whole.substr(0, whole.size() - 1),
                                      whole};
    journals.back()[whole.size() / 2] ^= 4;
    for (std::size_t fifth = 1; fifth < 5; ++fifth) journals.push_back(whole.substr(0, whole.size() * fifth / 5));
    // A power cut may leave the file's length, with zeros for what had not reached the disk.
    for (const std::size_t kept : {std::size_t{0}, std::size_t{5}, std::size_t{20}, whole.size() / 2, whole.size()})
      journals.push_back(whole.substr(0, kept) + std::string(whole.size() - kept + 4096, '\0'));
    for (const std::string& journal : journals) {
      overwrite(journal);
      for (const unsigned threads : {2, 1}) {
        const Result result = model.solve(keeping(threads));
        EXPECT_TRUE(result.complete);
        EXPECT_EQ(result.status, expected.status);
        if (model.has_objective()) {
          EXPECT_NEAR(result.objective->upper, expected.objective->upper, 1e-5);
          EXPECT_LE(result.objective->lower, expected.objective->upper);
        } else {
          EXPECT_EQ(result.solutions.size(), expected.solutions.size());
        }
      }
    }
  }
}

TEST_F(Checkpoint, ServesCountingAndListingInTurn) {
  const Model model = queens(9);
  Options few = keeping(2);
  few.max_solutions = 100;
  model.solve(few);
  for (const unsigned threads : {2, 1}) EXPECT_EQ(count(model, keeping(threads)).count, "352");
  EXPECT_EQ(texts_of(model.solve(keeping(2))), texts_of(model.solve(on(1, true))));
  EXPECT_EQ(count(model, keeping(1)).count, "352");
}

TEST_F(Checkpoint, ResumesAPaving) {
  const Model disc = Model::parse("var x, y: real in [-2, 2]; x^2 + y^2 <= 2;");
  Options options = keeping(2);
  options.precision = 0.01;
  options.max_solutions = 300;
  EXPECT_FALSE(disc.solve(options).complete);
  options.max_solutions = 0;
  expect_paving_of_area(disc.solve(options), 2 * M_PI, 0.2);
}

TEST_F(Checkpoint, RefusesTheJournalOfAnotherQuestion) {
  const std::string text = "var x: real in [0, 9]; x * x = 2.5;";
  Model::parse(text).solve(keeping(1));
  for (const char* other : {"var x: real in [0, 9]; x * x = 2.6;", "var x: real in [0, 8]; x * x = 2.5;"}) {
    expect_refusal(Model::parse(other), keeping(1), "another model");
  }
  expect_refusal(queens(5), keeping(1), "another model");
  expect_refusal(Model::parse(text), keeping(1, false), "other options");
  Options coarse = keeping(1);
  coarse.precision = 0.1;
  expect_refusal(Model::parse(text), coarse, "other options");
  EXPECT_TRUE(Model::parse("// renamed\nvar y: real in [0, 9]; y * y = 2.5;").solve(keeping(2)).complete);
}

TEST_F(Checkpoint, LeavesOtherFilesAlone) {
  overwrite("var x: int;");
  expect_refusal(queens(5), keeping(1), "not a journal");
  overwrite("subdef journal 3\n12345678");
  expect_refusal(queens(5), keeping(1), "another version");
  Options options = keeping(1);
  options.checkpoint = folder_.path + "/missing/journal";
  expect_refusal(queens(5), options, "cannot be opened");
}

TEST_F(Checkpoint, IsLeftAloneByOtherQuestions) {
  const Model model = Model::parse("var x, y: int in 0..9; x * y = 12; x + y = 7;");
  Options options = keeping(1);
  options.narrow_by = NarrowBy::hull;
  EXPECT_EQ(to_string(model.narrow(options).domains[0]), "3..4");
  EXPECT_EQ(model.explain(options).status, Status::satisfied);
  EXPECT_FALSE(std::filesystem::exists(path_));
}

TEST_F(Checkpoint, ServesOneRunAtATime) {
  const Result result = queens(5).solve(keeping(1), [&](const Solution&) {
    expect_refusal(queens(5), keeping(1), "in use");
    return false;
  });
  EXPECT_EQ(result.status, Status::satisfied);
}

TEST_F(Checkpoint, RefusesASearchThatItCannotRecord) {
  expect_refusal(Model::parse("var n: int in 1..5; var x: real; x * x = n;"), keeping(1), "mixes reals");
}

}  // namespace
}  // namespace subdef::testing
