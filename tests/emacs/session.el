;;; A user's session with g.cfg, after the manual's configuration  -*- lexical-binding: t -*-

(require 'eglot)

(defun expect (what probe)
  "Wait until PROBE returns something, or fail with WHAT."
  (let ((deadline (+ (float-time) 30)))
    (while (not (funcall probe))
      (when (> (float-time) deadline) (error "Expected %s" what))
      (accept-process-output nil 0.05))
    (message "ok      %s" what)))

(defun act (title)
  "Run the code action of g.cfg that starts with TITLE."
  (with-current-buffer "g.cfg"
    (cl-letf ((last-nonmenu-event ?x) ; Or Eglot opens a menu for the mouse.
              ((symbol-function 'completing-read)
               (lambda (_prompt choices &rest _) (car (all-completions title choices)))))
      (goto-char (point-min))
      (call-interactively #'eglot-code-actions))))

(defun shows (text)
  "Whether some window holds TEXT."
  (seq-some (lambda (window) (with-current-buffer (window-buffer window) (string-search text (buffer-string))))
            (window-list)))

(find-file "g.cfg")
(expect "the grammar's mode" (lambda () (eq major-mode 'cfgrammar-mode)))
;; Eglot connects after the next command, and a batch has none.
(run-hooks 'post-command-hook)
(expect "a server" #'eglot-current-server)
(expect "the diagnostic that the setting asks for"
        (lambda ()
          (flymake-start)
          (seq-some (lambda (each) (string-search "dimension-limit" (flymake-diagnostic-text each)))
                    (flymake-diagnostics))))
(act "Show Parikh image")
(expect "the Parikh image" (lambda () (shows "Parikh image of S")))
(act "Unfold to")
(expect "the unfolding" (lambda () (shows "S_le1")))
