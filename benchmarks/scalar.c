/* The scalar baselines: what a careful C programmer writes without intrinsics. */
#include <limits.h>
#include <string.h>

static inline int max(int a, int b) { return a > b ? a : b; }

/* Each job's best makespan over all reinsertions, by Taillard's heads and tails.
   `tails` has room for jobs * machines numbers. */
void best_reinsertions(int jobs, int machines, const int *restrict times,
                       const int *restrict order, int *restrict tails, int *restrict best) {
    int rest[jobs], heads[machines];
    for (int taken = 0; taken < jobs; taken++) {
        for (int k = 0; k < jobs - 1; k++) rest[k] = order[k + (k >= taken)];
        rest[jobs - 1] = order[taken];

        memset(tails + (jobs - 1) * machines, 0, machines * sizeof(int));
        for (int k = jobs - 2; k >= 0; k--) {
            const int *work = times + rest[k] * machines;
            int *row = tails + k * machines, tail = 0;
            for (int i = machines - 1; i >= 0; i--)
                row[i] = tail = max(tail, row[machines + i]) + work[i];
        }

        const int *moving = times + order[taken] * machines;
        int shortest = INT_MAX;
        memset(heads, 0, sizeof heads);
        for (int k = 0; k < jobs; k++) {
            const int *work = times + rest[k] * machines, *row = tails + k * machines;
            int head = 0, finish = 0, makespan = 0;
            for (int i = 0; i < machines; i++) {
                finish = max(finish, heads[i]) + moving[i];
                makespan = max(makespan, finish + row[i]);
                heads[i] = head = max(head, heads[i]) + work[i];
            }
            if (makespan < shortest) shortest = makespan;
        }
        best[taken] = shortest;
    }
}

/* The sum, over `count` orders, of rates[0] * tardiness + rates[1] * earliness + rates[2] * makespan.
   `setups` is indexed by previous job, job and machine. */
long three_criteria(int jobs, int machines, int count, const int *restrict times,
                    const int *restrict setups, const int *restrict due,
                    const int *restrict rates, const int *restrict orders) {
    long total = 0;
    int heads[machines];
    for (const int *order = orders; order < orders + count * jobs; order += jobs) {
        long late = 0, early = 0;
        memset(heads, 0, sizeof heads);
        for (int k = 0; k < jobs; k++) {
            /* The diagonal is zero, so the first job has no setup. */
            const int job = order[k], before = order[k ? k - 1 : 0];
            const int *work = times + job * machines;
            const int *setup = setups + (before * jobs + job) * machines;
            int head = 0;
            for (int i = 0; i < machines; i++)
                heads[i] = head = max(head, heads[i] + setup[i]) + work[i];
            late += max(head - due[job], 0);
            early += max(due[job] - head, 0);
        }
        total += rates[0] * late + rates[1] * early + (long)rates[2] * heads[machines - 1];
    }
    return total;
}
