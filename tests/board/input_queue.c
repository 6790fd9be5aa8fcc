#include "board/input_queue.h"
#include "support/test.h"

enum { COUNT = 1000, TIMES = 101 };

/* Each input's text is the number of its arrival. Many share a time. */
static void fill(input_queue *queue)
{
    for (int i = 0; i < COUNT; i++)
        assert_true(input_queue_add(queue, i * 37 % TIMES, &(input){0}, format_text("%04d", i)));
}

static void assert_in_order(const planned_input *first, const planned_input *second)
{
    assert_true(first->time < second->time ||
                (first->time == second->time && strcmp(first->text, second->text) < 0));
}

static void inputs_come_out_by_time_and_then_by_arrival(void **state)
{
    (void)state;
    input_queue queue = {0};
    fill(&queue);
    planned_input *last = input_queue_take(&queue);
    for (int i = 1; i < COUNT; i++) {
        planned_input *next = input_queue_take(&queue);
        assert_in_order(last, next);
        free(last);
        last = next;
    }
    free(last);
    assert_int_equal(queue.count, 0);
    input_queue_clear(&queue);
}

static void sorting_lists_the_inputs_in_that_order(void **state)
{
    (void)state;
    input_queue queue = {0};
    fill(&queue);
    input_queue_sort(&queue);
    for (int i = 1; i < COUNT; i++)
        assert_in_order(queue.inputs[i - 1], queue.inputs[i]);
    input_queue_clear(&queue);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(inputs_come_out_by_time_and_then_by_arrival),
        cmocka_unit_test(sorting_lists_the_inputs_in_that_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
