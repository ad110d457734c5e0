// Where a limit took no effect, these would never end.
#include <gtest/gtest.h>

#include <atomic>

#include "../../apps/common/hard_stop.hpp"
#include "cli/program.hpp"

namespace subdef::testing {
namespace {

TEST(Stopping, ALimitEndsTheWaitForInput) {
  for (const char* command : {"solve", "narrow", "count", "explain", "analyze", "flow", "check", "timeline"}) {
    const Ran ran = in_scratch(std::string("mkfifo m.sd; subdef ") + command + " m.sd --time-limit 0.01 --json");
    EXPECT_EQ(ran.exit_code, 0) << command;
    EXPECT_TRUE(ran.has("\"unknown\"") && ran.has("time limit")) << ran.output;
  }
  EXPECT_TRUE(in_scratch("mkfifo m.fzn; fzn-subdef -t 10 m.fzn").has("=====UNKNOWN====="));
  const Ran exported = in_scratch("mkfifo m.sd; subdef export m.sd --time-limit 0.01 2>/dev/null");
  EXPECT_EQ(exported.exit_code, 1);
  EXPECT_EQ(exported.output, "");
}

TEST(Stopping, ASignalEndsTheWaitForInput) {
  // Opening the pipe for writing waits until the program has opened it too.
  const Ran ran = in_scratch("mkfifo m.sd; subdef solve m.sd & exec 3>m.sd; kill -TERM $!; wait $!");
  EXPECT_EQ(ran.exit_code, 0);
  EXPECT_TRUE(ran.has("stopped on request")) << ran.output;
}

TEST(Stopping, TheMemoryLimitEndsLoading) {
  const Ran ran = on_model("solve --memory-limit 100", "var x: array[1..10^7] of int in 0..9;");
  EXPECT_EQ(ran.exit_code, 0);
  EXPECT_TRUE(ran.has("unknown") && ran.has("memory limit")) << ran.output;
}

[[noreturn]] void ignore_the_limit() {
  app::HardStop hard_stop;
  hard_stop.expect([](const std::string& cause) { return std::fputs(cause.c_str(), stderr), 7; });
  hard_stop.watch({.seconds = 0.01});
  for (std::atomic<int> turns;;) ++turns;
}

TEST(StoppingDeathTest, WorkThatIgnoresItsLimitIsAnsweredFor) {
  EXPECT_EXIT(ignore_the_limit(), ::testing::ExitedWithCode(7), "stopped at the time limit");
}

TEST(FullDisk, LeavesTheEarlierFileAndNoShortOne) {
  const Ran ran = in_scratch(
      "echo 'var x, y: real in [-1, 1]; x^2 + y^2 <= 1;' >m.sd; echo earlier >p.svg;"
      "(ulimit -f 1; subdef solve m.sd --plot x,y -o p.svg); echo status $?; cat p.svg; ls");
  EXPECT_TRUE(ran.has("cannot write 'p.svg'")) << ran.output;
  EXPECT_TRUE(ran.output.ends_with("status 1\nearlier\nm.sd\np.svg\n")) << ran.output;
}

TEST(FullDisk, EndsARunWhoseJournalThenResumes) {
  const std::string count = "subdef count $OLDPWD/examples/queens.sd -D n=11 --checkpoint journal";
  const Ran ran = in_scratch("(ulimit -f 2; " + count + "); echo status $?; " + count);
  EXPECT_TRUE(ran.has("cannot keep the checkpoint")) << ran.output;
  EXPECT_TRUE(ran.output.ends_with("status 1\n2680 solutions\n")) << ran.output;
}

TEST(FullDisk, IsAnErrorForEveryCommand) {
  for (const char* command : {"narrow", "count", "explain", "analyze", "export", "flow", "check", "solve --csv"}) {
    const Ran ran = on_model(command + std::string(" >/dev/full"), "var x: bool;");
    EXPECT_EQ(ran.exit_code, 1) << command;
    EXPECT_TRUE(ran.has("cannot write")) << command;
  }
  const std::string endless = "echo 'var int: x :: output_var; solve satisfy;' | fzn-subdef -a - ";
  EXPECT_TRUE(shell(endless + ">/dev/full").has("cannot write"));
  EXPECT_TRUE(shell(endless + "| true").has("cannot write"));
}

}  // namespace
}  // namespace subdef::testing
