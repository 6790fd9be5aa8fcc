; The constants of profile.h, as they are for the reference monitor itself.

        .export _profile_features, _profile_feature_count, _profile_replaces_features
        .export _profile_controls, _profile_slot_count, _profile_store, _profile_store_key
        .export _profile_edid_at, _edid_is_writable, _edid_has_segments

        .rodata
_profile_features:          .addr 0
_profile_feature_count:     .word 0
_profile_replaces_features: .byte 0
_profile_controls:          .res 13, 50
_profile_slot_count:        .byte 56
_profile_store:             .addr 0
_profile_store_key:         .word 0
_profile_edid_at:           .word 0
_edid_is_writable:          .byte 0
_edid_has_segments:         .byte 0

; The linker script puts the first values of the variables last, so the tables can begin here.
        .import __DATA_LOAD__, __DATA_SIZE__
        .export free_rom := __DATA_LOAD__ + __DATA_SIZE__
