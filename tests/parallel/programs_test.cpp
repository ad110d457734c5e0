#include <gtest/gtest.h>

#include <fstream>

#include "answers.hpp"
#include "cli/program.hpp"

namespace subdef::testing {
namespace {

constexpr const char* kQueens = " examples/queens.sd -D n=10 ";

/// Ranks on this machine alone, which talk through shared memory.
std::string mpirun(int ranks) {
  return "mpirun -q --allow-run-as-root --oversubscribe --bind-to none --host localhost --mca plm isolated "
         "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo -n " +
         std::to_string(ranks) + " ";
}

class Program : public ::testing::Test {
 protected:
  std::string file(const std::string& name, const std::string& text = "") const {
    std::string path = folder_.path + "/" + name;
    if (!text.empty()) std::ofstream(path) << text;
    return path;
  }

  /// The program writes into a pipe that is read only in part, so it is killed in the middle however fast it is.
  void kill_and_resume(const std::string& launcher, const std::string& program) const {
    const std::string solve = program + " solve -a" + kQueens + "--checkpoint " + file("journal"), pipe = file("pipe");
    shell("mkfifo " + pipe + "; " + launcher + "sh -c 'echo $$ >>" + file("pids") + "; exec " + solve + " >" + pipe +
          "' & exec 3<" + pipe + "; head -c 20000 <&3 >/dev/null; kill -KILL $(cat " + file("pids") + "); wait");
    const Ran resumed = shell(launcher + solve + " --statistics");
    EXPECT_TRUE(resumed.has("724 solutions, and there is none elsewhere")) << resumed.output.substr(0, 500);
    const auto statistic = [&](const std::string& name) {
      return std::stod(resumed.output.substr(resumed.output.find("\n" + name + ": ") + name.size() + 3));
    };
    EXPECT_GT(statistic("resumed_subproblems"), 0);
    EXPECT_LT(statistic("resumed_subproblems"), statistic("subproblems"));
    EXPECT_EQ(shell("subdef solve -a --csv" + (kQueens + ("--checkpoint " + file("journal"))) + " | sort").output,
              shell(std::string("subdef solve -a --csv") + kQueens + "| sort").output);
  }

  TemporaryFolder folder_;
};

class Ranks : public Program {
 protected:
  void SetUp() override {
    if (shell("command -v subdef-mpi && command -v mpirun").exit_code != 0) GTEST_SKIP() << "MPI is not installed";
  }
};

TEST_F(Program, TakesThreads) {
  EXPECT_EQ(shell(std::string("subdef count --threads 2") + kQueens).output, "724 solutions\n");
  EXPECT_TRUE(shell("subdef solve examples/queens.sd --threads 3 --statistics").has("workers: 3"));
  EXPECT_EQ(shell("subdef solve examples/queens.sd --threads many").exit_code, 2);
}

TEST_F(Program, ResumesAfterAKill) { kill_and_resume("", "subdef"); }

TEST_F(Ranks, ResumeAfterAKill) { kill_and_resume(mpirun(3), "subdef-mpi"); }

TEST_F(Ranks, AnswerAsOneThreadDoes) {
  EXPECT_EQ(shell(mpirun(2) + "subdef-mpi count --threads 2" + kQueens).output, "724 solutions\n");
  const Ran roots = shell(mpirun(3) + "subdef-mpi solve -a --statistics " + file("roots.sd", kLattice));
  EXPECT_TRUE(roots.has("169 solutions, and there is none elsewhere") && roots.has("workers: 3")) << roots.output;
  EXPECT_TRUE(shell(mpirun(3) + "subdef-mpi solve " + file("ruler.sd", ruler(8))).has("optimal: the optimum is 34"));
  const std::string waves =
      file("waves.sd", "var x: real in [-9, 9]; var y: real in [-9, 9]; maximize sin(x * y) - (x - y)^2;");
  EXPECT_TRUE(shell(mpirun(2) + "subdef-mpi solve " + waves).has("optimal"));
}

TEST_F(Ranks, StopAtALimit) {
  const Ran ran = shell(mpirun(2) + "subdef-mpi count examples/queens.sd -D n=20 --time-limit 0.2 --json");
  EXPECT_EQ(ran.exit_code, 0);
  EXPECT_TRUE(ran.has("\"complete\": false")) << ran.output;
}

TEST_F(Ranks, StopTogetherWhileOneIsLoading) {
  const std::string count = "subdef-mpi count --time-limit 0.2 ", endless = file("endless.sd");
  for (const std::string& ranks :
       {count + endless + " : -n 1 " + count + kQueens, count + kQueens + ": -n 1 " + count + endless}) {
    const Ran ran = shell("[ -e " + endless + " ] || mkfifo " + endless + "; " + mpirun(1) + ranks);
    EXPECT_EQ(ran.exit_code, 0);
    EXPECT_TRUE(ran.has("unknown") && ran.has("while loading")) << ran.output;
  }
}

TEST_F(Ranks, StopTogetherWhileOneSetsUp) {
  const std::string solve =
      "subdef-mpi solve -a " +
      file("long.sd", "var x: array[0..20000] of real; x[0] = 0.5; for i in 1..20000 { sin(x[i]) = x[i - 1] * x[i]; }");
  for (const char* seconds : {"0.05", "0.1", "0.2"}) {
    const Ran ran = shell(mpirun(1) + solve + " --time-limit " + seconds + " : -n 1 " + solve);
    EXPECT_EQ(ran.exit_code, 0);
    EXPECT_TRUE(ran.has("time limit")) << ran.output;
  }
}

TEST_F(Ranks, RefuseToMixModels) {
  const Ran ran = shell(mpirun(1) + "subdef-mpi count examples/queens.sd -D n=20 : -n 1 subdef-mpi count" + kQueens);
  EXPECT_EQ(ran.exit_code, 2);
  EXPECT_TRUE(ran.has("differ in their model")) << ran.output;
}

}  // namespace
}  // namespace subdef::testing
