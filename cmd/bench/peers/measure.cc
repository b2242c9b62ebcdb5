// measure REPORT SECONDS COMMAND...: runs a command for at most so long, and
// writes to REPORT its time, its peak memory in bytes, and whether it was stopped.
//
// A child's peak memory starts at that of its parent, so the parent must be small.
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>

static volatile sig_atomic_t child, stopped;

static void stop(int) {
  stopped = 1;
  kill(child, SIGKILL);
}

int main(int argc, char** argv) {
  if (argc < 4) return 2;
  const auto start = std::chrono::steady_clock::now();
  if ((child = fork()) == 0) {
    execvp(argv[3], argv + 3);
    std::perror(argv[3]);
    _exit(127);
  }
  if (child < 0) return 2;
  signal(SIGALRM, stop);
  alarm(std::atoi(argv[2]));
  int status = 0;
  rusage usage{};
  if (wait4(child, &status, 0, &usage) < 0) return 2;
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
#ifdef __APPLE__
  const long bytes = usage.ru_maxrss;
#else
  const long bytes = usage.ru_maxrss * 1024;
#endif
  std::FILE* report = std::fopen(argv[1], "w");
  if (report == nullptr) return 2;
  std::fprintf(report, "%.9f %ld %d\n", time.count(), bytes, static_cast<int>(stopped));
  if (std::fclose(report) != 0) return 2;
  return stopped || (WIFEXITED(status) && WEXITSTATUS(status) == 0) ? 0 : 1;
}
