#include "runtime/base/host/cpu.h"
#include "runtime/base/support/cpu_quota.h"
#include "test/support/scratch/scratch_folder.h"

#include <filesystem>

namespace spc::test {
namespace {

/// The scratch folder stands for `/`.
class Quota : public InScratchFolder {
protected:
  static void put(const std::string& path, std::string_view text) {
    std::filesystem::create_directories(std::filesystem::path(path).parent_path());
    save(path, text);
  }

  static void describe(std::string_view groups, const std::string& mounts) {
    put("proc/self/cgroup", groups);
    put("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mounts);
  }

  static void limitVersion1(const std::string& folder, std::string_view quota) {
    put(folder + "/cpu.cfs_quota_us", quota);
    put(folder + "/cpu.cfs_period_us", "100000\n");
  }

  const std::string unified = "30 22 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
};

TEST_F(Quota, IsRoundedUpToWholeCores) {
  describe("0::/\n", unified);
  for (auto [limit, cores] :
       {std::pair{"1000 100000\n", 1U}, {"200000 100000\n", 2U}, {"125000 50000\n", 3U}}) {
    put("cg/cpu.max", limit);
    EXPECT_EQ(cpuQuota("."), cores) << limit;
  }
}

TEST_F(Quota, IsAbsentWithoutAReadableLimit) {
  EXPECT_EQ(cpuQuota("."), std::nullopt);
  describe("0::/\n", unified);
  for (const char* limit : {"max 100000\n", "", "100000\n", "100000 0\n"}) {
    put("cg/cpu.max", limit);
    EXPECT_EQ(cpuQuota("."), std::nullopt) << limit;
  }
}

TEST_F(Quota, IsTheTightestOnThePathToTheOwnGroup) {
  describe("0::/pods/a:b/job\n", unified);
  put("cg/pods/other/cpu.max", "100000 100000\n");
  put("cg/pods/a:b/job/child/cpu.max", "100000 100000\n");
  put("cg/pods/cpu.max", "400000 100000\n");
  put("cg/pods/a:b/cpu.max", "max 100000\n");
  put("cg/pods/a:b/job/cpu.max", "800000 100000\n");
  EXPECT_EQ(cpuQuota("."), 4U);
  put("cg/pods/a:b/job/cpu.max", "300000 100000\n");
  EXPECT_EQ(cpuQuota("."), 3U);
}

TEST_F(Quota, ComesFromTheCpuControllerInVersion1) {
  describe("5:cpuset:/set\n4:cpu,cpuacct:/pods/job\n0::/\n",
           unified + "31 22 0:27 / /sets rw - cgroup cgroup rw,cpuset\n"
                     "32 22 0:28 / /my\\040cpu rw - cgroup cgroup rw,cpu,cpuacct\n");
  limitVersion1("sets/pods", "100000\n");
  limitVersion1("my cpu/set", "100000\n");
  limitVersion1("my cpu/pods/job", "-1\n");
  EXPECT_EQ(cpuQuota("."), std::nullopt);
  limitVersion1("my cpu/pods", "250000\n");
  EXPECT_EQ(cpuQuota("."), 3U);
}

TEST_F(Quota, IsFoundWhereOnlyPartOfTheHierarchyIsMounted) {
  std::string mount = "32 22 0:28 /docker/abc /cpu ro - cgroup cgroup rw,cpu\n";
  limitVersion1("cpu", "200000\n");
  describe("1:cpu:/docker/abc\n", mount);
  EXPECT_EQ(cpuQuota("."), 2U);
  describe("1:cpu:/docker/abcd\n", mount);
  EXPECT_EQ(cpuQuota("."), std::nullopt);
}

#if defined(__x86_64__)
TEST(Cpu, AgreesWithTheCompilersOwnTest) {
  const std::pair<std::string, bool> features[] = {{"avx2", __builtin_cpu_supports("avx2")},
                                                   {"avx512f", __builtin_cpu_supports("avx512f")},
                                                   {"avx512ifma", __builtin_cpu_supports("avx512ifma")},
                                                   {"pclmul", __builtin_cpu_supports("pclmul")},
                                                   {"bmi2", __builtin_cpu_supports("bmi2")},
                                                   {"xop", __builtin_cpu_supports("xop")}};
  for (const auto& [name, isPresent] : features)
    EXPECT_EQ(host::missingCpuFeatures("sse2,+" + name + ",-tbm"), isPresent ? "" : name);
}
#endif

} // namespace
} // namespace spc::test
