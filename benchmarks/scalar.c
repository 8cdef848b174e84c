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
