; A robot's grasp may slip or knock the cup over, so it looks, and tries again until it holds the cup.
(define (domain gripper)
  (:requirements :strips :typing :negative-preconditions :probabilistic-effects :action-costs :contingent)
  (:types place item)
  (:predicates (robot-at ?p - place) (path ?from ?to - place) (on ?i - item ?p - place)
               (holding ?i - item) (toppled ?i - item))
  (:functions (total-cost))
  (:action drive
    :parameters (?from ?to - place)
    :precondition (and (robot-at ?from) (path ?from ?to))
    :effect (and (not (robot-at ?from)) (robot-at ?to) (increase (total-cost) 5)))
  (:action grasp
    :parameters (?i - item ?p - place)
    :precondition (and (robot-at ?p) (on ?i ?p) (not (toppled ?i)))
    :effect (and (probabilistic 0.7 (and (holding ?i) (not (on ?i ?p)))
                                0.1 (toppled ?i))
                 (increase (total-cost) 2)))
  (:action look
    :parameters (?i - item)
    :effect (increase (total-cost) 1)
    :observe (and (holding ?i) (toppled ?i)))
  (:action stand-up
    :parameters (?i - item ?p - place)
    :precondition (and (robot-at ?p) (on ?i ?p) (toppled ?i))
    :effect (and (not (toppled ?i)) (increase (total-cost) 4)))
  (:action put-down
    :parameters (?i - item ?p - place)
    :precondition (and (robot-at ?p) (holding ?i))
    :effect (and (on ?i ?p) (not (holding ?i)) (increase (total-cost) 2))))

(define (problem grasp)
  (:domain gripper)
  (:objects dock counter table - place cup - item)
  (:init (robot-at dock) (on cup counter)
         (path dock counter) (path counter dock) (path counter table) (path table counter))
  (:goal (on cup table)))
