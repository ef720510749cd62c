; After a storm, restore a chain of six network links: one small plan covers 4,096 contingencies.
;
; Each hop is in one of four states: working, hung, misconfigured or cut. A hop can be probed only once the site
; before it is back online. So the plan mends one hop at a time, and its branches rejoin before the next:
; it grows with the number of hops, while the contingencies multiply.
(define (domain backbone)
  (:requirements :strips :typing :contingent)
  (:types site)
  (:predicates (hop ?from ?to - site) (online ?s - site)
               ; The state of the hop that leads to a site.
               (working ?s - site) (hung ?s - site) (misconfigured ?s - site) (cut ?s - site))

  ; Three probes, each with a yes or no answer. Nothing observes a hung router: the plan must infer it.
  (:action ping
    :parameters (?from ?to - site)
    :precondition (and (hop ?from ?to) (online ?from))
    :observe (working ?to))
  (:action test-fibre
    :parameters (?from ?to - site)
    :precondition (and (hop ?from ?to) (online ?from))
    :observe (cut ?to))
  (:action audit-config
    :parameters (?from ?to - site)
    :precondition (and (hop ?from ?to) (online ?from))
    :observe (misconfigured ?to))

  ; Each remedy is allowed only for the fault that it cures.
  (:action reboot-router
    :parameters (?from ?to - site)
    :precondition (and (hop ?from ?to) (online ?from) (hung ?to))
    :effect (and (not (hung ?to)) (working ?to)))
  (:action roll-back-config
    :parameters (?from ?to - site)
    :precondition (and (hop ?from ?to) (online ?from) (misconfigured ?to))
    :effect (and (not (misconfigured ?to)) (working ?to)))
  (:action splice-fibre
    :parameters (?from ?to - site)
    :precondition (and (hop ?from ?to) (online ?from) (cut ?to))
    :effect (and (not (cut ?to)) (working ?to)))

  (:action bring-online
    :parameters (?from ?to - site)
    :precondition (and (hop ?from ?to) (online ?from) (working ?to))
    :effect (online ?to)))

(define (problem network-recovery)
  (:domain backbone)
  (:objects exchange hospital airport harbour campus dam village - site)
  (:init (online exchange)
         (hop exchange hospital) (hop hospital airport) (hop airport harbour)
         (hop harbour campus) (hop campus dam) (hop dam village)
         ; Six independent sources with four outcomes each.
         (oneof (working hospital) (hung hospital) (misconfigured hospital) (cut hospital))
         (oneof (working airport) (hung airport) (misconfigured airport) (cut airport))
         (oneof (working harbour) (hung harbour) (misconfigured harbour) (cut harbour))
         (oneof (working campus) (hung campus) (misconfigured campus) (cut campus))
         (oneof (working dam) (hung dam) (misconfigured dam) (cut dam))
         (oneof (working village) (hung village) (misconfigured village) (cut village)))
  (:goal (online village)))
