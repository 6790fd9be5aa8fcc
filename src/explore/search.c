/*
 * A best-first search. A board's moves are the changes that make the firmware run new code, and
 * each is assessed. The best board so far is expanded next, until no move improves on a picture.
 * Then every change that the picture does not need is taken back.
 *
 * A key runs new code too, and may even switch the monitor off, so the board that runs the most can
 * be a blind alley. Until there is a picture, three orders of the boards therefore take turns.
 */
#include "explore/search.h"

#include "explore/moves.h"

#include <stdlib.h>

enum { MAX_NODES = 96, MAX_TRIED = 512, MAX_PLAIN_STRAPS = 3 };

/* A key that is held runs a few instructions too, so a strap has to gain more than this. */
enum { STRAP_COST = 8 };

typedef enum order { FURTHEST_PLAIN, FURTHEST, SIMPLEST, ORDER_COUNT } order;

/* The kinds of move, in the order in which a board tries them. */
enum { BY_STATUS, BY_INPUT, BY_START, BY_CONTENT, BY_ALL_PINS, EXHAUSTED };

typedef struct node {
    recipe board;
    int score;
    sim_time picture_time;
    int mute; /* NO_SIGNAL without a score */
    bool mute_has_rival;
    int reach; /* how many instructions its assessment ran */
    int next_kind;
    uint64_t signature;
} node;

typedef struct search {
    rig *rig;
    bench spare;
    move_list found;
    node nodes[MAX_NODES];
    int count;
    uint64_t tried[MAX_TRIED]; /* the hashes of the moves that have been assessed */
    int tried_count;
    const node *on_rig; /* NULL if the rig holds none of them */
} search;

static bool has_picture(const node *each)
{
    return each->score >= SCORE_BLANKING_REGISTER;
}

/* Among boards with a picture, a later one must have a blanking signal more to be better. */
static bool is_better(const node *each, const node *other)
{
    if (has_picture(each) || has_picture(other)) {
        int unit =
            other->score >= SCORE_BLANKING_PIN ? SCORE_BLANKING_PIN : SCORE_BLANKING_REGISTER;
        return each->score / unit > other->score / unit;
    }
    return each->reach > other->reach;
}

static bool is_new_move(search *self, const recipe *plan)
{
    uint64_t hash = recipe_hash(plan);
    for (int i = 0; i < self->tried_count; i++)
        if (self->tried[i] == hash)
            return false;
    if (self->tried_count < MAX_TRIED)
        self->tried[self->tried_count++] = hash;
    return true;
}

static node node_on(const rig *on)
{
    static const code_set none;
    const assessment *result = &on->result;
    return (node){.board = on->bench.board,
                  .score = result->score,
                  .picture_time = result->picture_time,
                  .mute = result->mute,
                  .mute_has_rival = result->mute_has_rival,
                  .reach = code_count(&result->code, NULL),
                  .next_kind = BY_STATUS,
                  .signature = signature_of(&result->code, &none)};
}

/* Returns the new node, or NULL if the board is not worth keeping. */
static const node *add_node(search *self, const recipe *plan)
{
    rig_assess(self->rig, plan);
    self->on_rig = NULL;
    node fresh = node_on(self->rig);
    for (int i = 0; i < self->count; i++)
        if (self->nodes[i].signature == fresh.signature && self->nodes[i].score == fresh.score &&
            self->nodes[i].board.patience >= fresh.board.patience)
            return NULL;
    /* The last places are kept for boards with a picture. */
    if (self->count >= (fresh.score ? MAX_NODES : MAX_NODES - 2 * MAX_MOVES) ||
        (self->count && !workshop_is_open(self->spare.shop)))
        return NULL;
    self->nodes[self->count] = fresh;
    return self->on_rig = &self->nodes[self->count++];
}

static void put_on_rig(search *self, const node *chosen)
{
    if (self->on_rig != chosen)
        rig_assess(self->rig, &chosen->board);
    self->on_rig = workshop_is_open(self->spare.shop) ? chosen : NULL;
}

static void expand(search *self, node *parent)
{
    put_on_rig(self, parent);
    move_list *found = &self->found;
    found->count = 0;
    while (!found->count && parent->next_kind < EXHAUSTED) {
        int kind = parent->next_kind++;
        if (kind == BY_STATUS)
            find_status_moves(self->rig, &self->spare, found);
        else if (kind == BY_INPUT && !self->rig->result.has_crashed)
            find_input_moves(self->rig, found);
        else if (kind == BY_START && !has_picture(parent))
            find_start_moves(self->rig, &self->spare, found);
        else if (kind == BY_CONTENT && !has_picture(parent))
            find_content_moves(self->rig, found);
        else if (kind == BY_ALL_PINS && !has_picture(parent))
            find_joint_moves(self->rig, found);
    }
    int limit = has_picture(parent) ? MAX_MOVES / 2 : MAX_MOVES;
    for (int i = 0; i < found->count && i < limit && workshop_is_open(self->spare.shop); i++) {
        const recipe *plan = &found->moves[i].board;
        const node *added = is_new_move(self, plan) ? add_node(self, plan) : NULL;
        if (added && has_picture(added) && is_better(added, parent))
            break;
    }
}

static node *best_node(search *self)
{
    node *best = self->nodes;
    for (node *each = self->nodes; each < self->nodes + self->count; each++)
        if (is_better(each, best))
            best = each;
    return best;
}

/* Each strap counts as one. A press or a voltage is more often a key, and counts as many. */
static int complexity_of(const recipe *plan)
{
    int count = plan->press.pin == NO_PIN_INDEX ? 0 : MAX_PLAIN_STRAPS + 1;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        count += pins_have(plan->tied_low, pin) +
                 (plan->rest_mv[pin] == SUPPLY_MV ? 0 : MAX_PLAIN_STRAPS + 1);
    return count;
}

static int rank_of(const node *each, order by)
{
    int complexity = complexity_of(&each->board);
    if (by == SIMPLEST)
        return each->reach - complexity * CODE_SIZE;
    if (by == FURTHEST)
        return each->reach;
    return each->reach + (int)(each->board.patience / SECOND) - complexity * STRAP_COST -
           (complexity > MAX_PLAIN_STRAPS ? CODE_SIZE : 0);
}

/* NULL if the search is over. */
static node *next_node(search *self, order by)
{
    node *best = best_node(self);
    if (has_picture(best))
        return best->next_kind < EXHAUSTED ? best : NULL;
    best = NULL;
    for (node *each = self->nodes; each < self->nodes + self->count; each++)
        if (each->next_kind < EXHAUSTED && (!best || rank_of(each, by) > rank_of(best, by)))
            best = each;
    return best;
}

/* Without a blanking signal, a pin that follows the sync is the best sign of a picture. */
static const node *choose_result(search *self)
{
    const node *best = best_node(self);
    for (const node *each = self->nodes; each < self->nodes + self->count; each++)
        if (!has_picture(best) && each->score > best->score)
            best = each;
    return best;
}

/*
 * A key that is held can add a blanking pin, such as a relay, without which the mute works all the
 * same. But where two pins come back together, the one that a strap frees may be the real mute.
 */
static bool keeps_mute(const node *best, const node *fresh)
{
    return fresh->score >= SCORE_BLANKING_PIN && fresh->mute == best->mute &&
           (!best->mute_has_rival || fresh->board.tied_low == best->board.tied_low);
}

/* Keeps the simpler board if it does as well. */
static bool try_simpler(search *self, node *best, const recipe *simpler)
{
    /* What is taken back may have been all that ran new code during a long warm-up. */
    recipe plan = *simpler;
    plan.shortest_boot = best->picture_time + PRESS_TIME;
    if (plan.press.pin != NO_PIN_INDEX && best->board.press.pin == NO_PIN_INDEX)
        plan.shortest_boot += plan.press.time;
    rig_assess(self->rig, &plan);
    node fresh = node_on(self->rig);
    bool is_as_good = workshop_is_open(self->spare.shop) &&
                      (!is_better(best, &fresh) || keeps_mute(best, &fresh)) &&
                      (fresh.score || !best->score);
    if (is_as_good)
        *best = fresh;
    self->on_rig = is_as_good ? best : NULL;
    return is_as_good;
}

/* Lets go of half of the pins at a time, since a move may have tied all of them. */
static void untie(search *self, node *best, pin_set pins)
{
    recipe simpler = best->board;
    simpler.tied_low &= ~pins;
    if (!pins || try_simpler(self, best, &simpler))
        return;
    pin_set half = 0;
    bool takes = true;
    for (int pin = 0; pins >> pin; pin++) {
        half |= takes ? pins & pin_bit(pin) : 0;
        takes ^= pins_have(pins, pin);
    }
    if (half == pins)
        return;
    untie(self, best, half);
    untie(self, best, pins & ~half);
}

/* A power key that is held from the start passes for a strap, but a second press switches off. */
static bool toggles_power(rig *on, int pin, int millivolts)
{
    bench *b = &on->bench;
    const signal_history *mute = &b->seen.signals[on->result.mute];
    bench_restore(b, &on->lit);
    bench_hold(b, pin, SUPPLY_MV);
    bench_run(b, 2 * PRESS_TIME);
    if (mute->changes)
        return false;
    bench_hold(b, pin, millivolts);
    bench_run(b, PRESS_TIME);
    bench_hold(b, pin, SUPPLY_MV);
    bench_run(b, 2 * PRESS_TIME);
    return mute->value != on->result.unmuted;
}

/* Conversely, firmware that waits for a strap once, as it starts, is content with a press. */
static void tell_key_from_strap(search *self, node *best)
{
    const power_press *press = &best->board.press;
    put_on_rig(self, best);
    if (!self->rig->result.score)
        return;
    if (press->pin != NO_PIN_INDEX && !pins_have(self->rig->bench.analog_inputs, press->pin) &&
        !toggles_power(self->rig, press->pin, 0)) {
        recipe tied = best->board;
        tied.tied_low |= pin_bit(press->pin);
        tied.press.pin = NO_PIN_INDEX;
        try_simpler(self, best, &tied);
        return;
    }
    for (int pin = 0; pin < CHIP_MAX_PINS && press->pin == NO_PIN_INDEX; pin++) {
        int mv = pins_have(best->board.tied_low, pin) ? 0 : best->board.rest_mv[pin];
        if (mv == SUPPLY_MV)
            continue;
        put_on_rig(self, best);
        if (!self->rig->result.score || !toggles_power(self->rig, pin, mv))
            continue;
        recipe pressed = best->board;
        pressed.tied_low &= ~pin_bit(pin);
        pressed.rest_mv[pin] = SUPPLY_MV;
        rig_assess(self->rig, &pressed);
        pressed.press = (power_press){pin, mv, self->rig->result.last_step + PRESS_TIME};
        try_simpler(self, best, &pressed);
    }
}

static void simplify(search *self, node *best)
{
    untie(self, best, best->board.tied_low);
    recipe simpler = best->board;
    simpler.press.pin = NO_PIN_INDEX;
    if (best->board.press.pin != NO_PIN_INDEX)
        try_simpler(self, best, &simpler);
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++) {
        simpler = best->board;
        simpler.rest_mv[pin] = SUPPLY_MV;
        if (best->board.rest_mv[pin] != SUPPLY_MV)
            try_simpler(self, best, &simpler);
    }
    for (int i = 0; i < CHIP_MAX_READINGS; i++) {
        simpler = best->board;
        simpler.choices[i] = 0;
        if (best->board.choices[i])
            try_simpler(self, best, &simpler);
    }
    for (int i = 0; i < best->board.device_count; i++) {
        device_plan *device = &simpler.devices[i];
        simpler = best->board;
        if (!device->is_filled && !device->is_left_off)
            continue;
        device->is_filled = device->is_left_off = false;
        try_simpler(self, best, &simpler);
    }
    if (best->score)
        tell_key_from_strap(self, best);
}

void search_board(rig *on, const recipe *start)
{
    workshop *shop = on->bench.shop;
    search *self = calloc(1, sizeof *self);
    if (!self) {
        workshop_fail(shop, "out of memory");
        return;
    }
    self->rig = on;
    self->spare.shop = shop;
    sim_time allowance = shop->allowance;
    shop->allowance = NEVER;
    add_node(self, start);
    /* What is held back lets the best board be assessed again, and simplified. */
    shop->allowance = allowance - (allowance - shop->spent) / 4;
    /* Most firmware needs only a step or two, which the first order finds soonest. */
    for (int turn = -2; workshop_is_open(shop); turn++) {
        node *next = next_node(self, turn < 0 ? FURTHEST_PLAIN : (order)(turn % ORDER_COUNT));
        if (!next)
            break;
        expand(self, next);
    }
    shop->has_cut_step = !workshop_is_open(shop);
    shop->allowance = allowance;
    const node *chosen = choose_result(self);
    node best = *chosen;
    self->on_rig = self->on_rig == chosen ? &best : NULL;
    bool had_score = best.score;
    simplify(self, &best);
    /* Letting go of a key may have brought the picture, and shows only then what else can go. */
    if (best.score && !had_score)
        simplify(self, &best);
    /* This may go beyond the budget, as the first assessment may: without them there is no result.
     */
    shop->allowance = NEVER;
    put_on_rig(self, &best);
    shop->allowance = shop->options.budget;
    bench_clear(&self->spare);
    free(self);
}
